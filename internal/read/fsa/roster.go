package fsa

import (
	"strconv"
	"strings"

	"symsync/internal/read/kmc"
	"symsync/internal/read/names"
	"symsync/internal/read/source"
	"symsync/ir"
)

// roster lists the machines' names as written, with "" for a machine that has none.
type roster []string

// names gives each machine a name of its own to be shown by.
func (r roster) names() []string {
	shown := make([]string, len(r))
	for i, name := range r {
		if shown[i] = name; name == "" {
			shown[i] = "M" + strconv.Itoa(i)
		}
	}
	return names.Unique(shown)
}

// lookUp finds the one machine that a peer means, by its name or number.
func (r roster) lookUp(file *source.File, peer kmc.Token) (ir.ProcessID, error) {
	found := -1
	if n, err := strconv.Atoi(peer.Text); err == nil && isNumber(peer.Text) && n < len(r) {
		found = n
	}
	for i, name := range r {
		if name != peer.Text {
			continue
		}
		if found >= 0 && found != i {
			return 0, file.Errorf(peer.Pos, "peer %s could mean machine %d or machine %d; give each machine a name of its own that is not a number", peer, found, i)
		}
		found = i
	}
	switch {
	case found >= 0:
		return ir.ProcessID(found), nil
	case isNumber(peer.Text):
		return 0, file.Errorf(peer.Pos, "there is no machine %s: machines are numbered from 0, and the last is %d", peer, len(r)-1)
	}
	return 0, file.Errorf(peer.Pos, "no machine is named %s%s", peer, names.Suggest(peer.Text, r))
}

func isNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }
