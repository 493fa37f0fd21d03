package dot

import (
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// edge adds a transition. Its label is "Peer!message(payload)". With refinements, nuscr puts more
// round that: "{variables} Peer!message(n: int{n > 0})[updates]".
func (r *reader) edge(from, to, label scan.Token) {
	r.builder.Meter.Spend(work.Units(5 * len(label.Text)))
	rest := strings.TrimSpace(label.Text)
	take := func(n int) string {
		taken := rest[:n]
		rest = strings.TrimSpace(rest[n:])
		return taken
	}
	group := func(open, shut byte) bool {
		return rest != "" && rest[0] == open && take(bracketed(rest, open, shut)) != ""
	}
	group('{', '}')
	peer := take(scan.NameLength(rest))
	op := strings.Index("!?", take(min(1, len(rest))))
	message := take(scan.NameLength(rest))
	hasPayload := group('(', ')')
	// Some versions of nuscr leave a refinement's parenthesis open.
	if at := strings.LastIndex(rest, "})"); !hasPayload && at >= 0 && rest[0] == '(' {
		hasPayload = take(at+2) != ""
	}
	group('[', ']')
	switch {
	case peer == "" || op < 0 || message == "" && !hasPayload:
		r.fail(label.Pos, `this label is no action: expected "Peer!message()" or "Peer?message()", found %s`, source.Quote(label.Text))
	case rest != "":
		r.fail(label.Pos, "a label is one action, but this one goes on with %s", source.Quote(rest))
	case message == "":
		message = "()" // Scribble lets a message have no name
	}
	if strings.Contains(label.Text, "{") && !r.refined {
		r.refined = true
		r.builder.Warn(process.IgnoredText, label.Pos, "refinements are not checked, here or elsewhere in this file: every branch counts as possible, whatever the values")
	}
	b := r.builder
	state := b.State(from)
	action := b.Action([]ir.Op{ir.Send, ir.Receive}[op], scan.Token{Text: peer, Pos: label.Pos}, scan.Token{Text: message, Pos: label.Pos})
	b.AddTransition(state, ir.Transition{Action: action, To: b.State(to), Pos: from.Pos})
}
