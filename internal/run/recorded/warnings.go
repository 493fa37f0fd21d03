package recorded

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"symsync/internal/read/source"
	"symsync/ir"
)

const mostWarnings = 10

// warnings names the slips that make a run pass too easily. A process under two spellings counts
// as two, and so hides the order of its events.
func (r *Run) warnings() []string {
	if len(r.history.Events) == 0 {
		return []string{"the file has no sends or receives"}
	}
	var warnings []string
	spelled := make(map[string]string, r.processes.count())
	for p := range ir.ProcessID(r.processes.count()) {
		name := r.processes.name(p)
		key := strings.ToLower(strings.Trim(norm.NFKC.String(name), " \t.,;"))
		if first, seen := spelled[key]; !seen {
			spelled[key] = name
		} else if len(warnings) < mostWarnings {
			warnings = append(warnings, fmt.Sprintf("%s and %s count as two processes; if they are one, spell them alike", source.Quote(first), source.Quote(name)))
		}
	}
	return warnings
}
