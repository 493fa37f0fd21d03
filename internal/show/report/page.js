"use strict";

const files = JSON.parse(document.getElementById("files").textContent);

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

// Pairwise queues are a line for each sender. Other kinds are a line for each message.
function queueLines(sends, deferred) {
  const note = (s) => (deferred.has(s.id) ? " (deferred)" : "");
  if (document.body.dataset.queues !== "pairwise") {
    return sends.map((s) => `${messageName(s)} from ${s.process}${note(s)}`);
  }
  return [...new Set(sends.map((s) => s.process))].map((sender) =>
    `from ${sender}: ${sends.filter((s) => s.process === sender).map((s) => messageName(s) + note(s)).join(", ")}`);
}

function describe(step) {
  const at = step.position;
  const line = at ? ` (line ${at.line}${at.file ? ` of ${at.file}` : ""})` : "";
  if (step.lost) return `${step.process} sends ${messageName(step)} to ${step.peer}, and it is lost${line}`;
  if (step.op === "silent") return `${step.process} moves by itself${line}`;
  return `${step.process} ${step.op}s ${messageName(step)} ${step.op === "send" ? "to" : "from"} ${step.peer}${line}`;
}

// Names and source come from the model, so they enter the page only as textContent.
function addLine(parent, text) {
  const line = parent.appendChild(document.createElement("div"));
  line.textContent = text;
  return line;
}

function addCell(row, lines) {
  const cell = row.insertCell();
  for (const line of lines) addLine(cell, line);
}

// Scrolls one pane, and never the page, until the element is clear of the edges and of what covers them.
function reveal(pane, element, coveredRight) {
  if (!element) return;
  const margin = Math.min(48, pane.clientHeight / 3);
  const outer = pane.getBoundingClientRect(), inner = element.getBoundingClientRect();
  const top = inner.top - outer.top, left = inner.left - outer.left;
  if (top < margin || top + inner.height > pane.clientHeight - margin) pane.scrollTop += top - (pane.clientHeight - inner.height) / 2;
  if (coveredRight === undefined) return;
  const width = pane.clientWidth - coveredRight;
  if (left < margin || left > width - margin) pane.scrollLeft += left - width / 2;
}

// Returns a function that shows a position's file, with its line marked.
function sourcePane(run) {
  const figure = run.querySelector("figure"), pane = run.querySelector(".source");
  const fileOf = (name) => (name ? files.find((f) => f.name === name) : files[0]);
  let shown;
  return (position) => {
    const file = position ? fileOf(position.file) : shown ?? files[0];
    if (!file) return;
    if (file !== shown) {
      shown = file;
      figure.hidden = false;
      figure.querySelector("figcaption").textContent = file.name;
      pane.replaceChildren();
      file.lines.forEach(({ number, text }, i) => {
        const line = addLine(pane, text);
        line.dataset.line = number;
        line.classList.toggle("resumes", i > 0 && file.lines[i - 1].number < number - 1);
        line.classList.toggle("claim", file === fileOf(run.dataset.file) && number === Number(run.dataset.line));
      });
    }
    pane.querySelector(".acting")?.classList.remove("acting");
    const line = pane.querySelector(`[data-line="${position?.line}"]`);
    line?.classList.add("acting");
    reveal(pane, line);
  };
}

function showStates(run, witness, count) {
  const step = witness.steps[count - 1];
  const deferred = new Set([...step?.passed ?? [], ...(count === witness.steps.length && witness.deferred) || []]);
  const table = run.querySelector("tbody");
  table.replaceChildren();
  for (const [name, process] of configuration(witness, count)) {
    const row = table.insertRow();
    row.classList.toggle("acting", name === step?.process);
    const values = [...process.variables].filter(([, value]) => value !== "").map((pair) => pair.join(" = "));
    addCell(row, [name]);
    addCell(row, values.length ? [process.state ?? "", values.join(", ")] : [process.state ?? ""]);
    addCell(row, queueLines([...process.queue.values()], deferred));
  }
  reveal(run.querySelector(".states"), table.querySelector(".acting"));
}

// A wide chart shrinks to fit while it stays legible, and only then scrolls.
function fit(run) {
  // The first run ends where the window does, so that its last step is seen without scrolling.
  if (run === document.querySelector(".run") && !run.closest("details")) {
    const top = run.querySelector(".chart").getBoundingClientRect().top + scrollY;
    if (innerHeight - top > 360) run.style.setProperty("--room", `${innerHeight - top - 12}px`);
    else run.style.removeProperty("--room");
  }
  const pieces = run.querySelector(".pieces");
  pieces.style.zoom = 1;
  const room = run.querySelector(".chart").clientWidth - 1;
  if (room + 1 < pieces.offsetWidth) pieces.style.zoom = Math.max(0.75, room / pieces.offsetWidth);
}

function enableStepping(run) {
  const witness = JSON.parse(run.querySelector("script").textContent);
  const total = witness.steps.length;
  const slider = run.querySelector("input"), chart = run.querySelector(".chart");
  const marks = run.querySelectorAll("[data-step]");
  const showSource = sourcePane(run);
  let shown = total;

  function show(count) {
    shown = Math.max(0, Math.min(total, count));
    slider.value = shown;
    const step = witness.steps[shown - 1];
    const where = shown > (witness.loop ?? total) ? ", in the loop" : "";
    run.querySelector("output").textContent = `Step ${shown} of ${total}${where}: ${step ? describe(step) : "the start"}`;
    for (const mark of marks) {
      mark.classList.toggle("future", Number(mark.dataset.step) >= shown);
      mark.classList.toggle("current", Number(mark.dataset.step) === shown - 1);
    }
    showSource(step?.position);
    showStates(run, witness, shown);
    const dots = chart.querySelectorAll(".lanes [data-step]:not(.future) circle");
    reveal(chart, dots[dots.length - 1] ?? chart.querySelector("circle"), chart.querySelector(".notes").getBoundingClientRect().width);
  }

  // After the last step of a loop comes its first.
  const next = () => (shown === total && witness.loop !== undefined ? witness.loop + 1 : shown + 1);
  const moves = { first: () => 0, back: () => shown - 1, next, last: () => total };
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
  for (const part of run.querySelectorAll(".controls, .side")) part.hidden = false;
  addEventListener("resize", () => fit(run));
  fit(run);
  show(total);
}

// A closed section has no size yet, and most are never opened.
for (const run of document.querySelectorAll(".run")) {
  const closed = run.closest("details");
  if (closed) closed.addEventListener("toggle", () => enableStepping(run), { once: true });
  else enableStepping(run);
}
