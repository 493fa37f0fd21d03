package recorded

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"symsync/internal/read/source"
)

// events spells out a run in which "A!B:1" is A sending message 1 to B, and "B?1" is B receiving it.
func events(run string) string {
	var text strings.Builder
	for _, word := range strings.Fields(run) {
		if process, id, receives := strings.Cut(word, "?"); receives {
			fmt.Fprintf(&text, `{"process":%q,"op":"receive","id":%q}`+"\n", process, id)
		} else {
			process, rest, _ := strings.Cut(word, "!")
			peer, id, _ := strings.Cut(rest, ":")
			fmt.Fprintf(&text, `{"process":%q,"op":"send","id":%q,"peer":%q}`+"\n", process, id, peer)
		}
	}
	return text.String()
}

func read(text string) (*Run, error) { return Read("run", strings.NewReader(text)) }

func check(t testing.TB, text string, queues Queues, k int) *Result {
	t.Helper()
	run, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return run.Check(queues, k)
}

func outline(r *Result) string {
	return fmt.Sprint(r.Verdict, " ", r.Synchronizability.Status, " ", r.Synchronizability.AtLeast, r.FIFO.Mailbox, r.FIFO.Pairwise)
}

var answers = []struct {
	run    string
	queues Queues
	k      int
	want   string // verdict, status, least k, mailbox, pairwise
}{
	{"A!B:1 B?1 B!A:2 A?2 A!A:3 A?3 A!B:4", "", 0, "pass synchronizable 1 true true"},
	{"A!B:1 B!A:2 A?2 B?1", "", 0, "pass synchronizable 2 true true"},
	{"A!B:1 A?2 B!A:2 B?1", "", 2, "pass synchronizable 2 true true"}, // two logs, joined
	{"A!B:1 B!A:2 A?2 B?1", "", 1, "fail exceeded 2 true true"},
	{"A!B:1 B!C:2 C!A:3 B?1 C?2 A?3", "", 0, "pass synchronizable 3 true true"},
	{"A!B:1 B!A:2 A?2 A!B:3 B!A:4 A?4 B?1", "", 0, "fail never 1 true true"},
	{"A!B:1 A!B:2 B?2 B?1", "", 0, "fail synchronizable 2 false false"},
	{"A!B:1 A!B:2 B?2", "", 0, "fail synchronizable 1 false false"},
	{"A!C:1 A!B:2 B?2 B!C:3 C?3", "", 0, "pass synchronizable 1 false true"},
	{"A!C:1 A!B:2 B?2 B!C:3 C?3", Mailbox, 0, "fail synchronizable 1 false true"},
	{"A?2 A!B:1 B?1 B!A:2", "", 0, "fail unknown 1 false false"},
	{"A?1 A!A:1", "", 0, "fail unknown 1 false false"},
}

func TestAnswers(t *testing.T) {
	for _, c := range answers {
		if got := outline(check(t, events(c.run), c.queues, c.k)); got != c.want {
			t.Errorf("%q: got %s, want %s", c.run, got, c.want)
		}
	}
}

func TestSpellingsOfOneRun(t *testing.T) {
	want := check(t, events("A!7:1 7?1"), "", 0)
	for _, text := range []string{
		`{"process":"A","op":"send","id":1,"peer":7}` + "\r\n" + `{"process":7,"op":"receive","id":"1","peer":"A"}`,
		"\ufeff" + ` { "peer" : 7 , "id" : 1 , "op" : "send" , "process" : "\u0041" , "label" : null } ` + "\n" + events("7?1") + "\n \n",
		`{"ID":9,"x":{"id":[2,"}\"]"]},"process":"A","op":"send","i\u0064":1,"peer":7,"y":[],"z":true}` + "\n" + events("7?1") + `{"process":"A","op":"silent"}`,
	} {
		if got := check(t, text, "", 0); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestSlipsThatHideOrderEarnAWarning(t *testing.T) {
	for _, text := range []string{events("Ab!C:1 C!AB:2 AB?2 C?1"), events("Ab!Ａb.:1"), `{"process":"A","op":"silent"}`} {
		if warnings := check(t, text, "", 0).Warnings; len(warnings) != 1 {
			t.Errorf("%s: got %q", text, warnings)
		}
	}
}

var mistakes = []struct{ text, want string }{
	{" \n", "the file is empty"},
	{`[{"process":"A"}]`, "1:1: expected one JSON object on each line"},
	{"{\n", "1:2: the line ends in the middle"},
	{`{"process":"A",}`, "1:16: this is not JSON"},
	{`{“process”:1}`, "1:2: JSON needs straight double quotes"},
	{`{}`, `1:1: "process" is missing`},
	{`{"Process":"A"}`, "must be in lower case"},
	{`{"process":""}`, `1:12: "process" is empty`},
	{`{"process":"é","op":"recv"}`, `1:21: "op" must be "send", "receive" or "silent", not "recv"`},
	{`{"process":"A","op":"send","id":1}`, `"peer" is missing`},
	{`{"process":"A","op":"receive"}`, `"id" is missing`},
	{`{"id":1,"id":2}`, `1:14: "id" is given twice`},
	{`{"id":[1]}`, `1:7: "id" must be a string or a number`},
	{events("A!B:1 A!B:1"), `2:33: message "1" was already sent on line 1`},
	{events("A!B:1 B?1 B?1"), "already received on line 2"},
	{events("A!B:1 C?1"), `the receiver of message "1" is "C" here, but "B" on line 1`},
	{events("C?1 A!B:1"), `the receiver of message "1" is "B" here, but "C" on line 1`},
	{events("A!B:1") + `{"process":"B","op":"receive","id":1,"peer":"C"}`, `the sender of message "1" is "C" here, but "A"`},
	{`{"process":"A","op":"send","id":1,"peer":"A","label":"x"}` + "\n" + `{"process":"A","op":"receive","id":1,"label":"y"}`, `the label of message "1" is "y" here, but "x"`},
	{events("A!B:1 B?2"), `2:1: message "2" is received, but no line sends it`},
}

func TestMistakes(t *testing.T) {
	for _, c := range mistakes {
		if _, err := read(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, err, c.want)
		}
	}
}

// ring is one exchange in which each process sends to the next, and so one long cycle.
func ring(n int) string {
	var run strings.Builder
	for i := range n {
		fmt.Fprintf(&run, "%d!%d:%[1]d %[1]d?%[3]d ", i, (i+1)%n, (i+n-1)%n)
	}
	return events(run.String())
}

func TestALargeExchangeIsCountedInFullAndShownInPart(t *testing.T) {
	sync := check(t, ring(3*mostMessages), "", 0).Synchronizability
	if sync.K != 3*mostMessages || len(sync.Witness.Steps) != 2*mostMessages {
		t.Errorf("got k = %d, with %d steps", sync.K, len(sync.Witness.Steps))
	}
}

func TestALongRunShowsOnlyTheMessagesThatMatter(t *testing.T) {
	var run strings.Builder
	for i := range 100 {
		fmt.Fprintf(&run, "A!B:%d B?%[1]d ", i)
	}
	w := check(t, events(run.String()+"A!B:x B!A:y A?y B?x"), "", 0).Synchronizability.Witness
	if len(w.Steps) != 4 || w.Steps[0].Pos.Line != 201 || w.Steps[0].Exchange != 101 {
		t.Errorf("got %+v", w.Steps)
	}
}

func BenchmarkRing(b *testing.B) {
	for _, size := range []int{100_000, 1_000_000} {
		text := ring(size / 2)
		b.Run(fmt.Sprint(size, "events"), func(b *testing.B) {
			for b.Loop() {
				check(b, text, "", 0)
			}
		})
	}
}

// FuzzRead holds the fields against encoding/json, and a written witness against the run that it came from.
func FuzzRead(f *testing.F) {
	for _, c := range answers {
		f.Add(events(c.run))
	}
	for _, c := range mistakes {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("run", []byte(text))
		if err != nil {
			return
		}
		run, err := read(text)
		if err != nil {
			if e, ok := errors.AsType[*source.Error](err); !ok || e.Pos.Line == 0 && !strings.Contains(e.Error(), "empty") {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		for i, event := range run.history.Events {
			var members map[string]json.RawMessage
			var id string
			if err := json.Unmarshal([]byte(file.Line(run.lines[i])), &members); err != nil {
				t.Fatal(err)
			}
			if json.Unmarshal(members["id"], &id) != nil {
				id = string(members["id"])
			}
			if got := run.ids.name(event.Message); got != id {
				t.Fatalf("read the id %q as %q", id, got)
			}
		}
		first := run.Check("", 0).Synchronizability
		if first.Witness == nil || len(first.Witness.Steps) == 0 {
			return
		}
		var written bytes.Buffer
		if err := Write(&written, first.Witness); err != nil {
			t.Fatal(err)
		}
		again, err := read(written.String())
		if err != nil {
			t.Fatal(err)
		}
		if second := again.Check("", 0).Synchronizability; second.Status != first.Status || second.K != first.K {
			t.Fatalf("%+v reads back as %+v", first, second)
		}
	})
}
