"use strict";

// Replays the first steps of a witness, and returns each process's state, variables and queue.
function configuration(witness, count) {
  const processes = new Map(witness.processes.map((p) => [p.name, {
    state: p.state,
    variables: new Map((p.variables ?? []).map((v) => [v.name, v.value])),
    queue: new Map(),
  }]));
  for (const step of witness.steps.slice(0, count)) {
    const process = processes.get(step.process);
    process.state = step.state;
    for (const v of step.changed ?? []) process.variables.set(v.name, v.value);
    if (step.op === "send") processes.get(step.peer).queue.set(step.id, step);
    if (step.op === "receive") process.queue.delete(step.id);
  }
  return processes;
}

const messageName = (step) => step.label ?? `[${step.id}]`;

// A mailbox is a line for each message. Pairwise queues are a line for each sender.
function queueLines(sends) {
  if (document.body.dataset.queues === "mailbox") {
    return sends.map((s) => `${messageName(s)} from ${s.process}`);
  }
  return [...new Set(sends.map((s) => s.process))].map((sender) =>
    `from ${sender}: ${sends.filter((s) => s.process === sender).map(messageName).join(", ")}`);
}

function describe(step) {
  const line = step.position ? ` (line ${step.position.line})` : "";
  if (step.op === "silent") return `${step.process} moves by itself${line}`;
  return `${step.process} ${step.op}s ${messageName(step)} ${step.op === "send" ? "to" : "from"} ${step.peer}${line}`;
}

// Names come from the model, so they enter the page only as textContent.
function addCell(row, lines) {
  const cell = row.insertCell();
  for (const line of lines) cell.appendChild(document.createElement("div")).textContent = line;
}

function enableStepping(run) {
  const witness = JSON.parse(run.querySelector("script").textContent);
  const total = witness.steps.length;
  const slider = run.querySelector("input");
  const marks = run.querySelectorAll("[data-step]");
  let shown = total;

  function show(count) {
    shown = Math.max(0, Math.min(total, count));
    slider.value = shown;
    const step = witness.steps[shown - 1];
    run.querySelector("output").textContent = `Step ${shown} of ${total}: ${step ? describe(step) : "the start"}`;
    for (const mark of marks) {
      mark.classList.toggle("future", Number(mark.dataset.step) >= shown);
      mark.classList.toggle("current", Number(mark.dataset.step) === shown - 1);
    }
    const table = run.querySelector("tbody");
    table.replaceChildren();
    for (const [name, process] of configuration(witness, shown)) {
      const row = table.insertRow();
      row.classList.toggle("acting", name === step?.process);
      const values = [...process.variables].filter(([, value]) => value !== "");
      addCell(row, [name]);
      addCell(row, [process.state ?? "", ...values.map((pair) => pair.join(" = "))]);
      addCell(row, queueLines([...process.queue.values()]));
    }
  }

  const moves = { first: () => 0, back: () => shown - 1, next: () => shown + 1, last: () => total };
  for (const button of run.querySelectorAll("button")) button.onclick = () => show(moves[button.name]());
  for (const mark of marks) mark.onclick = () => show(Number(mark.dataset.step) + 1);
  slider.max = total;
  slider.oninput = () => show(slider.valueAsNumber);
  run.onkeydown = (event) => {
    const move = { ArrowLeft: moves.back, ArrowRight: moves.next }[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    show(move());
  };
  run.querySelector(".stepper").hidden = false;
  show(total);
}

// A wide picture shrinks to fit while it stays legible, and only then scrolls.
for (const svg of document.querySelectorAll(".picture > svg")) {
  Object.assign(svg.style, { maxWidth: "100%", height: "auto", minWidth: `${0.75 * svg.getAttribute("width")}px` });
}

document.querySelectorAll(".run").forEach(enableStepping);
