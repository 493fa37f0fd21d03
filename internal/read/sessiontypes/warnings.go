package sessiontypes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/limits"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/ir"
)

// A doubt is a piece of a type that KMC may read otherwise than its writer does. Whether it
// matters is known only at the end of the entry, when each choice has all its branches.
type doubt struct {
	kind   doubtKind
	at     scan.Token // the "end" or the variable
	state  ir.StateID // of the choice; for bareVariable, the one that the variable names
	branch string     // for recInBranch, the branch's text ...
	own    int        // ... and how many of the choice's actions are in it
}

type doubtKind uint8

const (
	bareEnd      doubtKind = iota // "{end, ...}"
	bareVariable                  // "{x, ...}"
	emptyLoop                     // "rec x . x"
	recInBranch                   // "{rec x . A!a; x, ...}"
)

func (r *reader) doubt(d doubt) {
	r.builder.Within(len(r.doubts)+1, limits.Transitions, "branches", d.at.Pos)
	r.doubts = assemble.Append(r.builder.Meter, r.doubts, d)
}

// warn turns the doubts that matter into warnings, in the order of the text.
func (r *reader) warn(role scan.Token) {
	b, who := r.builder, assemble.Brief(role.Text)
	before := len(b.Warnings)
	for _, d := range r.doubts {
		b.Meter.Spend(1000)
		name, out := assemble.Brief(d.at.Text), r.out(d.state)
		switch {
		case d.kind == bareEnd && len(out) > 0:
			peer, _ := b.Written(out[0].Action)
			b.Warn(process.DroppedBranch, d.at.Pos,
				`this branch is dropped, since it has no action, so %s cannot end here; to let it, start the branch with a message, as in "%s%cstop; end"`,
				who, assemble.Brief(peer.Text), "!?"[out[0].Op])
		case d.kind == bareVariable && len(out) > 0:
			peer, message := b.Written(out[0].Action)
			b.Warn(process.DroppedBranch, d.at.Pos,
				`this branch is dropped, since it has no action, so %s cannot go back to %s from here; to let it, write out how %s starts in place of the branch: "%s%c%s; ..."`,
				who, name, name, assemble.Brief(peer.Text), "!?"[out[0].Op], assemble.Brief(message.Text))
		case d.kind == bareVariable, d.kind == emptyLoop:
			b.Warn(process.DroppedBranch, d.at.Pos, `no action lies between "rec %s" and this %s, so it is dropped; put a send or a receive before it, or write "end"`, name, name)
		case d.kind == recInBranch && len(out) > d.own:
			b.Warn(process.RecInBranch, d.at.Pos,
				`%s names the whole choice, so %s may take the other branches each time round; to repeat this branch alone, %s; or, if all were meant, move "rec %s ." before the "{"`,
				name, who, unfolded(d), name)
		}
	}
	slices.SortStableFunc(b.Warnings[before:], func(x, y process.Warning) int {
		return cmp.Or(cmp.Compare(x.Pos.Line, y.Pos.Line), cmp.Compare(x.Pos.Column, y.Pos.Column))
	})
	r.doubts = nil
}

// unfolded advises to write "rec x . T" as T with each x replaced by "rec x . T".
func unfolded(d doubt) string {
	const general, longest = `write its first round out before the "rec"`, 120
	if len(d.branch) > 4*longest {
		return general
	}
	var tokens []string
	for s := scan.Start(nil, &source.File{Text: d.branch}, scan.KMC); s.Rest() != ""; {
		tokens = append(tokens, s.Take(max(1, scan.NameLength(s.Rest()))).Text)
	}
	body := tokens[3:]
	if slices.Contains(body, "rec") {
		return general // it might hide a variable that the copy needs
	}
	var meant []string
	for i, token := range body {
		if token == d.at.Text && i > 0 && body[i-1] == ";" && (i+1 == len(body) || body[i+1] == "," || body[i+1] == "}") {
			meant = append(meant, tokens...)
		} else {
			meant = append(meant, token)
		}
	}
	for i, token := range meant {
		switch token {
		case "rec", ";", ",":
			meant[i] += " "
		case ".":
			meant[i] = " . "
		}
	}
	if text := strings.Join(meant, ""); len(text) <= longest {
		return fmt.Sprintf(`write "%s"`, text)
	}
	return general
}
