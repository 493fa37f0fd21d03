package released

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type object = map[string]any

const exitUnknown = 3

// breaks lists the ways in which today's answer breaks the promise of an earlier one.
func breaks(then, now answer) []string {
	var broken []string
	differ := func(what string, then, now any) {
		if !reflect.DeepEqual(then, now) {
			broken = append(broken, fmt.Sprintf("%s was %v, and is %v", what, then, now))
		}
	}
	if then.Exit == exitUnknown && now.Exit <= 1 {
		then.Exit = now.Exit
		if result, ok := now.JSON.(object); ok {
			then.Exit = slices.Index([]any{"safe", "unsafe"}, result["verdict"])
		}
	}
	differ("the exit code", then.Exit, now.Exit)
	differ("having output", then.Prints, now.Prints)
	differ("the start of the error", then.Blames, now.Blames)
	differ("the list of reports", then.Reports, now.Reports)
	differ("the export", then.Automata, now.Automata)
	return append(broken, compare("", then.JSON, now.JSON)...)
}

// free reports whether a field's value may change, though not its type. Those are sentences,
// the particular run of a witness, which search came first, and the amounts of work.
func free(path string) bool {
	return path == ".stopped" || path == ".bounded.states" || path == ".bounded.bound" || strings.Contains(path, ".witness.") ||
		strings.HasPrefix(path, ".statistics.") && path != ".statistics.processes" ||
		path == ".synchronizability.reason" || strings.HasSuffix(path, "].by") || incidental(path)
}

// incidental reports whether a field tells how far the work went on what the verdict does not need.
func incidental(path string) bool {
	return strings.HasSuffix(path, "].proof") || slices.Contains([]string{".growing", ".unchecked", ".left_open"}, path)
}

// optional reports whether a free field may be absent from one answer.
func optional(path string) bool {
	name := path[strings.LastIndex(path, ".")+1:]
	return incidental(path) ||
		strings.Contains(path, ".witness.") && slices.Contains([]string{"details", "advice", "unreceived", "deferred", "focus"}, name) ||
		strings.HasPrefix(path, ".statistics.") && slices.Contains([]string{"states", "nodes", "shapes", "refinements"}, name)
}

var namesAPart = regexp.MustCompile(`^un(reached|sent|handled|defined)-`)

// open lists the fields of an object that only said how far the search had got.
func open(path string, then, now object) []string {
	switch {
	case path == "" && then["stopped"] != nil && !strings.Contains(fmt.Sprint(now), ":unknown"):
		return []string{"stopped"}
	case path == ".synchronizability" && then["status"] == "unknown":
		return []string{"at_least", "witness", "reason"}
	case path == ".flow" && then["unknown"] == true:
		return []string{"unknown", "bounded", "processes"}
	case path == ".warnings[]" && !namesAPart.MatchString(fmt.Sprint(then["kind"])):
		return []string{"name"} // it is a sentence
	case path == ".bounded" && then["complete"] == false:
		return []string{"complete", "longest_queue"}
	}
	return nil
}

func compare(path string, then, now any) (broken []string) {
	switch {
	case now == nil && then != nil && !optional(path):
		return []string{path + " is gone"}
	case now == nil:
		return nil
	case reflect.TypeOf(then) != reflect.TypeOf(now):
		return []string{fmt.Sprintf("%s was a %T, and is a %T", path, then, now)}
	case free(path), then == "unknown":
		return nil
	}
	switch then := then.(type) {
	case object:
		now := now.(object)
		for _, name := range slices.Sorted(maps.Keys(then)) {
			if !slices.Contains(open(path, then, now), name) {
				broken = append(broken, compare(path+"."+name, then[name], now[name])...)
			}
		}
	case []any:
		now := now.([]any)
		if path == ".warnings" {
			return missingWarnings(then, now)
		}
		if len(then) != len(now) {
			return []string{fmt.Sprintf("%s had %d members, and has %d", path, len(then), len(now))}
		}
		for i := range then {
			broken = append(broken, compare(fmt.Sprintf("%s[%d]", path, i), then[i], now[i])...)
		}
	default:
		if then != now {
			return []string{fmt.Sprintf("%s was %v, and is %v", path, then, now)}
		}
	}
	return broken
}

// missingWarnings allows new warnings among the old. Those of a recorded run are sentences.
func missingWarnings(then, now []any) (broken []string) {
	for _, old := range then {
		_, sentence := old.(string)
		if !slices.ContainsFunc(now, func(w any) bool {
			return sentence && reflect.TypeOf(w) == reflect.TypeOf(old) || compare(".warnings[]", old, w) == nil
		}) {
			broken = append(broken, fmt.Sprintf("the warning %v is gone", old))
		}
	}
	return broken
}

// collect notes each field with its type, and each kind of step. All witnesses count as one.
func collect(fields map[string]bool, path string, value any) {
	switch value := value.(type) {
	case object:
		for name, member := range value {
			if name == "witness" {
				collect(fields, name, member)
			} else {
				collect(fields, path+"."+name, member)
			}
		}
	case []any:
		for _, member := range value {
			collect(fields, path+"[]", member)
		}
	default:
		if fields[fmt.Sprintf("%s as a %T", path, value)] = true; strings.HasSuffix(path, ".op") {
			fields[fmt.Sprintf("%s as %q", path, value)] = true
		}
	}
}

func TestWhatCountsAsABreak(t *testing.T) {
	for _, c := range []struct {
		then, now string
		broken    bool
	}{
		{`{"exit":3,"json":{"verdict":"unknown","stopped":"x"}}`, `{"exit":0,"json":{"verdict":"safe","by":"x"}}`, false},
		{`{"exit":3,"json":{"verdict":"unknown"}}`, `{"exit":1,"json":{"verdict":"safe"}}`, true},
		{`{"exit":3,"json":{"verdict":"unknown","stopped":"x"}}`, `{"exit":3,"json":{"verdict":"unknown"}}`, true},
		{`{"exit":3}`, `{"exit":2}`, true},
		{`{"exit":0}`, `{"exit":3}`, true},
		{`{"json":{"properties":[{"status":"holds"}]}}`, `{"json":{"properties":[{"status":"unknown"}]}}`, true},
		{`{"json":{"properties":[{"status":"holds"}]}}`, `{"json":{"properties":[]}}`, true},
		{`{"json":{"synchronizability":{"k":2}}}`, `{"json":{"synchronizability":{"k":3}}}`, true},
		{`{"json":{"fifo":{"witness":{"steps":[1],"advice":"x"}}}}`, `{"json":{"fifo":{"witness":{"steps":[2,3]}}}}`, false},
		{`{"json":{"fifo":{"witness":{"steps":[1]}}}}`, `{"json":{"fifo":{"witness":{"run":[1]}}}}`, true},
		{`{"json":{"statistics":{"seconds":1,"nodes":2}}}`, `{"json":{"statistics":{"seconds":2}}}`, false},
		{`{"json":{"statistics":{"seconds":1}}}`, `{"json":{"statistics":{"seconds":"1"}}}`, true},
		{`{"json":{"warnings":[{"kind":"a"}]}}`, `{"json":{"warnings":[{"kind":"b"},{"kind":"a"}]}}`, false},
		{`{"json":{"warnings":[{"kind":"a"}]}}`, `{"json":{"warnings":[{"kind":"b"}]}}`, true},
		{`{"json":{"warnings":[{"kind":"unsent-message","name":"A"}]}}`, `{"json":{"warnings":[{"kind":"unsent-message","name":"B"}]}}`, true},
		{`{"json":{"warnings":[{"kind":"stuck","name":"A waits."}]}}`, `{"json":{"warnings":[{"kind":"stuck","name":"A is stuck."}]}}`, false},
		{`{"json":{"properties":[{"by":"queues","proof":{"folded":1}}]}}`, `{"json":{"properties":[{"by":"exchanges"}]}}`, false},
		{`{"json":{"properties":[{"by":"queues"}]}}`, `{"json":{"properties":[{}]}}`, true},
	} {
		var pair [2]answer
		if err := json.Unmarshal([]byte("["+c.then+","+c.now+"]"), &pair); err != nil {
			t.Fatal(err)
		}
		if got := breaks(pair[0], pair[1]); (got != nil) != c.broken {
			t.Errorf("from %s to %s: got the breaks %q", c.then, c.now, got)
		}
	}
}
