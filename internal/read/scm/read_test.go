package scm_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/limits"
	"symsync/internal/read/scm"
	"symsync/internal/read/source"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func result(text string) (*assemble.Result, error) {
	file, err := source.Decode("f", []byte(text))
	if err != nil {
		return nil, err
	}
	return scm.Read(context.Background(), file)
}

func read(text string) (*ir.System, error) {
	r, err := result(text)
	if err != nil {
		return nil, err
	}
	return &r.System, nil
}

// loop is an automaton on one line, whose one state does each of the actions.
func loop(name string, actions ...string) string {
	text := "automaton " + name + ": initial: 0 state 0:"
	for _, action := range actions {
		text += " to 0: when true, " + action + ";"
	}
	return text + "\n"
}

var pair = loop("a", "0!m") + loop("b", "0?m")

// describe gives the kind of queue, the automata, each label's lane, and each lost message.
func describe(sys *ir.System) string {
	text := sys.Queues.String() + " " + cases.Outline(sys)
	if sys.Lanes != nil {
		text += fmt.Sprint(" ", sys.Lanes)
	}
	for _, p := range sys.Processes {
		for _, state := range p.States {
			for _, t := range state.Out {
				if t.Lost {
					text += fmt.Sprintf(" (%s loses %s!%s)", p.Name, sys.Processes[t.Peer].Name, sys.Labels[t.Label])
				}
			}
		}
	}
	return text
}

var readable = map[string]string{
	pair: "pairwise a@0: 0 b!m 0; b@0: 0 a?m 0",
	"scm s :\nnb_channels = 1 ;\nparameters :\nreal m ; int n, o;\n" + pair: "pairwise a@0: 0 b!m 0; b@0: 0 a?m 0",
	"/* a /* b */ // c\n" + pair + "bad_states:":                            "pairwise a@0: 0 b!m 0; b@0: 0 a?m 0",

	loop("a", "0!m", "1?m") + loop("b", "0?m", "1!m"):                           "pairwise a@0: 0 b!m 0, 0 b?m 0; b@0: 0 a?m 0, 0 a!m 0",
	loop("a", "0!m") + loop("b", "0!m", "0!n") + loop("c", "0?m", "0?n", "0?o"): "mailbox a@0: 0 c!m 0; b@0: 0 c!m 0, 0 c!n 0; c@0: 0 a?m 0, 0 b?m 0, 0 b?n 0, 0 a?o 0",
	loop("a", "0!m", "7!m") + loop("b", "7?m", "0?m"):                           "channels a@0: 0 b!m@0 0, 0 b!m@7 0; b@0: 0 a?m@7 0, 0 a?m@0 0 [0 7]",
	loop("a", "0!m", "1!m") + loop("b", "0!m") + loop("c", "0?m", "1?m"):        "channels a@0: 0 c!m@0 0, 0 c!m@1 0; b@0: 0 c!m@0 0; c@0: 0 a?m@0 0, 0 b?m@0 0, 0 a?m@1 0 [0 1]",
	loop("a", "3!m", "2?m"): "channels a@0: 0 a!m@3 0, 0 a?m@2 0 [3 2]",
	loop("a", "0!m", "0?m"): "pairwise a@0: 0 a!m 0, 0 a?m 0",

	"/* lossy : 1, 0 */" + pair:  "pairwise a@0: 0 b!m 0, 0 tau 0; b@0: 0 a?m 0 (a loses b!m)",
	pair + "//# lossy: 0":        "pairwise a@0: 0 b!m 0, 0 tau 0; b@0: 0 a?m 0 (a loses b!m)",
	"/*lossy:1*/" + pair:         "pairwise a@0: 0 b!m 0; b@0: 0 a?m 0",
	"// /* lossy: 0 */\n" + pair: "pairwise a@0: 0 b!m 0; b@0: 0 a?m 0",

	"automaton a: initial: 2 state 1: state 02: to 001: when true; to 1: when true;":    "pairwise a@2: 2 tau 1",
	"automaton a: initial: 0, 1 state 0: state 1:":                                      "pairwise a@(start): (start) tau 0, (start) tau 1",
	"automaton state: initial: idle state idle: to to: when true, 0 ! größe; state to:": "channels state@idle: idle state!größe@0 to [0]",
}

func TestRead(t *testing.T) {
	for text, want := range readable {
		if sys, err := read(text); err != nil {
			t.Error(err)
		} else if got := describe(sys); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

const start = "automaton a: initial: 0 state 0:\n"

var unreadable = map[string]string{
	start + "to 0: when x > 0, 0!m;":                        `2:12: symsync reads no guard but "true"`,
	start + "to 0: when true and x, 0!m;":                   `2:12: symsync reads no guard but "true"`,
	start + "to 0: when false;":                             `2:12: symsync reads no guard but "true"`,
	start + "to 0: when true, 0!m with x = 1;":              `2:22: symsync does not read assignments`,
	start + "to 0: when true, 0!m\nto 0: when true;":        `2:21: expected ";" at the end of the transition, found the end of the line`,
	start + "to 0: when true, 0 m;":                         `2:20: expected "!" or "?" after the channel, found "m"`,
	start + "to 0: when true, c!m;":                         `2:18: expected a channel's number, found "c"`,
	start + "to 0: when true, 99999999999999999999!m;":      `2:18: too many channels: the limit is 65,536`,
	start + "to 0: 0!m;":                                    `2:7: expected "when true", found "0"`,
	start + "To 0: when true;":                              `2:1: keywords are in lower case: write "to"`,
	start + "too 0: when true;":                             `2:1: expected "to", "state", "automaton" or "bad_states", found "too"`,
	start + "state 00:":                                     `2:7: state "0" is defined twice: first on line 1`,
	start + start:                                           `2:11: automaton "a" is defined twice: first on line 1`,
	start + "-- note":                                       `2:1: comments start with "//" in this format`,
	start + "/* note":                                       `2:1: this comment is never closed`,
	"automaton a: int x; initial: 0":                        `1:14: symsync does not read an SCM automaton's variables`,
	"automaton a: state 0:":                                 `1:14: expected "initial"`,
	"scm s:":                                                `1:7: expected "automaton", found the end of the file`,
	"nb_channels = 1;\n" + loop("a", "1!m"):                 `2:51: there is no channel 1: channels are numbered from 0, and nb_channels is 1`,
	"nb_channels = 1; /* lossy: 1 */" + pair:                `1:18: there is no channel 1`,
	"/* lossy: 99999 */" + pair:                             `1:1: too many channels`,
	pair + loop("c", "0?n"):                                 `3:51: both "b" and "c" receive from channel 0`,
	pair + "bad_states: (automaton A: in 0: true)":          `3:24: no automaton is named "A"; did you mean "a"?`,
	pair + "bad_states: (automaton a: in 1: true)":          `3:30: automaton "a" has no state "1"`,
	pair + "bad_states: (automaton a: in 0: x = 1)":         `3:33: symsync reads no guard but "true"`,
	pair + "bad_states: (automaton a: in 0: true with m^*)": `3:38: symsync cannot check what the channels hold`,
	pair + "bad_states: (automaton a:)":                     `3:26: expected "in" and a state`,
	pair + "bad_states: ()":                                 `3:14: expected "automaton" and its bad states`,
	pair + "bad_states: (automaton a: in 0: true":           `3:37: expected "in", "automaton" or ")", found the end of the file`,
	pair + "bad_states: (automaton a: in 0: true) state 1:": `3:39: expected "(" and a group of bad states`,

	pair + "bad_states: (automaton a: in 0: true automaton a: in 0: true)": `3:48: this group names automaton "a" twice`,
}

func TestErrors(t *testing.T) { cases.CheckFaults(t, read, unreadable) }

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"/* A lossy link. */ /* lossy : 0 */ parameters: real m;" + pair: "",
		loop("a", "0!m"):                     "1:51 one-ended-channel: no automaton receives from channel 0",
		loop("a", "0?m"):                     "1:51 one-ended-channel: no automaton sends on channel 0",
		"parameters: real n;\n" + pair:       `2:53 undeclared-name: message "m" is not among the parameters`,
		start + "to 1: when true;":           `2:4 undeclared-name: automaton "a" has no "state 1 :"`,
		"/* channel 0\n lossy : 0 */" + pair: "1:1 ignored-text: this comment makes no channel lossy",
		"/* lossy 0 */" + pair:               "1:1 ignored-text: this comment makes no channel lossy",
		"/* lossy : K */" + pair:             "1:1 ignored-text: this comment makes no channel lossy",
	} {
		r, err := result(text)
		if err != nil {
			t.Fatal(err)
		}
		cases.CheckWarnings(t, text, r.Warnings, want)
	}
}

func TestEachGroupOfBadStatesIsAnInvariant(t *testing.T) {
	const three = ": initial: 0 state 2: state 1: state 0:\n"
	sys, err := read("automaton a" + three + "automaton b" + three + "bad_states:\n(automaton b: in 1: true automaton a: in 0: true in 2: true)\n(automaton b: in 0: true)")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, claim := range sys.Claims {
		got = append(got, fmt.Sprint(claim.Kind, " ", claim.Name, " on ", claim.Pos.Where()))
		for n := range ir.StateID(9) {
			if states := []ir.StateID{n / 3, n % 3}; process.Evaluator(claim.Target)(states) {
				values, _ := claim.Explain(states)
				got = append(got, values)
			}
		}
	}
	want := []string{
		"invariant bad_states_1 on line 4", "b is in state 1, a is in state 2", "b is in state 1, a is in state 0",
		"invariant bad_states_2 on line 5", "b is in state 0", "b is in state 0", "b is in state 0",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLimits(t *testing.T) {
	var automata, states strings.Builder
	for i := range limits.Processes + 1 {
		automata.WriteString(loop(fmt.Sprint("a", i)))
		fmt.Fprintf(&states, "state %d: ", i+1)
	}
	cases.CheckFaults(t, read, map[string]string{
		automata.String(): "4097:11: too many processes",
		start + states.String() + "bad_states:\n" + strings.Repeat("(automaton a: in 0: true)\n", 5000): "4034:12: too many bad states",
	})
}

// FuzzRead checks that each transition and each group in the text is in the system, and that a
// message goes to a queue from which the receives of its label take.
func FuzzRead(f *testing.F) {
	cases.Seed(f, readable, unreadable)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text))
		if err != nil {
			return
		}
		r, err := scm.Read(t.Context(), file)
		if err != nil {
			cases.Fault(t, err)
			return
		}
		if (r.Queues == ir.Channels) != (r.Lanes != nil) || r.Lanes != nil && len(r.Lanes) != len(r.Labels) {
			t.Fatalf("read as %s", describe(&r.System))
		}
		ops, readers := map[ir.Op]bool{}, map[ir.Lane]int{}
		for p, process := range r.Processes {
			for _, state := range process.States {
				for _, step := range state.Out {
					ops[step.Op] = true
					if int(step.To) >= len(process.States) || int(step.Peer) >= len(r.Processes) {
						t.Fatalf("%+v in %s", step, describe(&r.System))
					}
					if step.Op == ir.Receive && r.Lanes != nil {
						readers[r.Lanes[step.Label]] = p
					}
				}
			}
		}
		for _, process := range r.Processes {
			for _, state := range process.States {
				for _, step := range state.Out {
					if step.Op == ir.Send && r.Lanes != nil {
						if p, ok := readers[r.Lanes[step.Label]]; ok && p != int(step.Peer) {
							t.Fatalf("%+v in %s", step, describe(&r.System))
						}
					}
				}
			}
		}
		if has := func(sign string) bool { return strings.Contains(file.Text, sign) }; !has("/") {
			if has("!") != ops[ir.Send] || has("?") != ops[ir.Receive] || strings.Count(file.Text, "(") != len(r.Claims) {
				t.Fatalf("read as %s, with %d claims", describe(&r.System), len(r.Claims))
			}
		}
	})
}
