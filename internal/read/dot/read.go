// Package dot reads the role automata that nuscr and Rumpsteak write as Graphviz graphs.
package dot

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"symsync/internal/read/assemble"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
)

// Read reads files of graphs such as `digraph A { 0; 1; 0 -> 1 [label="B!ask()"]; }`.
func Read(ctx context.Context, files ...*source.File) (*assemble.Result, error) {
	return assemble.Run(ctx, files[0], func(b *assemble.Builder) error {
		var roles []scan.Token
		for _, file := range files {
			r := &reader{Scanner: scan.Start(b.Meter, file, comments), builder: b}
			for more := true; more; more = r.Rest() != "" {
				roles = append(roles, r.graph())
			}
		}
		if len(b.Peers()) == 0 {
			return b.File.Errorf(roles[0].Pos, `there is no edge here, so this is no role's automaton: expected edges such as 0 -> 1 [label="Peer!message()"]`)
		}
		if err := nameByFiles(b, roles); err != nil {
			return err
		}
		return b.FinishRoles(roles)
	})
}

// nameByFiles names the graphs that do not say whose they are. nuscr calls every graph G, so that is
// a role's name only if one graph has it and some edge addresses it.
func nameByFiles(b *assemble.Builder, roles []scan.Token) error {
	addressed, graphsG := map[string]bool{}, 0
	for _, peer := range b.Peers() {
		b.Meter.Spend(100)
		addressed[peer.Text] = true
	}
	for _, role := range roles {
		if role.Text == "G" {
			graphsG++
		}
	}
	var unmatched []int
	for i, role := range roles {
		if role.Text != "" && (role.Text != "G" || graphsG == 1 && addressed["G"]) {
			continue
		}
		file := cmp.Or(role.Pos.File, b.File.Name)
		roles[i].Text = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
		if addressed[roles[i].Text] {
			continue
		}
		words := strings.FieldsFunc(roles[i].Text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
		if words = slices.DeleteFunc(words, func(word string) bool { return !addressed[word] }); len(words) == 1 {
			roles[i].Text = words[0]
		} else {
			unmatched = append(unmatched, i)
		}
	}
	// If no graph is addressed at all, the likelier cause is that the peers' files are missing.
	someAddressed := slices.ContainsFunc(roles, func(role scan.Token) bool { return addressed[role.Text] })
	for _, role := range roles {
		delete(addressed, role.Text)
	}
	if len(unmatched) > 0 && len(addressed) > 0 && someAddressed {
		missing := b.Peers()[slices.IndexFunc(b.Peers(), func(peer scan.Token) bool { return addressed[peer.Text] })]
		return b.File.Errorf(roles[unmatched[0]].Pos,
			`this graph does not say which role it is, and role %s is not defined; if this is that role, write "digraph %[2]s", or name the file %[2]s.dot`, missing, assemble.Brief(missing.Text))
	}
	return nil
}
