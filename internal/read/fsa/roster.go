package fsa

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/names"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/ir"
)

// roster lists the machines that have been read.
type roster []machine

type machine struct {
	name      scan.Token // as written, which may be ""
	ownNumber scan.Token // the first peer by which it addresses its own number, if any
}

// note takes a peer that the last machine addresses.
func (r roster) note(peer scan.Token) {
	if m := &r[len(r)-1]; m.ownNumber.Text == "" && number(peer.Text) == len(r)-1 {
		m.ownNumber = peer
	}
}

// number is the value of a text of digits, or -1.
func number(text string) int {
	if scan.IsNumber(text) {
		if n, err := strconv.Atoi(text); err == nil {
			return n
		}
	}
	return -1
}

// finish gives each machine a name of its own to be shown by, and looks up the peers.
func (r roster) finish(b *assemble.Builder, files []*source.File) error {
	written, shown := make([]string, len(r)), make([]string, len(r))
	first := map[string]source.Pos{}
	for i, m := range r {
		written[i], shown[i] = m.name.Text, m.name.Text
		// Within one file, ChorGram's machines may share a name.
		switch pos, seen := first[m.name.Text]; {
		case m.name.Text == "":
			shown[i] = "M" + strconv.Itoa(i)
		case !seen:
			first[m.name.Text] = m.name.Pos
		case pos.File != m.name.Pos.File:
			return b.File.Errorf(m.name.Pos, "machine %s is defined twice: first on %s", m.name, pos.Where())
		}
	}
	warnOfOrder(b, files)
	err := b.Finish(names.Unique(shown), func(peer scan.Token) (ir.ProcessID, error) { return lookUp(b.File, written, peer) })
	if err == nil {
		r.warnOfMissing(b)
	}
	return err
}

// lookUp finds the one machine that a peer means, by its name or number.
func lookUp(file *source.File, machines []string, peer scan.Token) (ir.ProcessID, error) {
	found := number(peer.Text)
	if found >= len(machines) {
		found = -1
	}
	for i, name := range machines {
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
	case scan.IsNumber(peer.Text):
		return 0, file.Errorf(peer.Pos, "there is no machine %s: machines are numbered from 0, and the last is %d%s", peer, len(machines)-1, assemble.Missing("", nil))
	}
	return 0, file.Errorf(peer.Pos, "no machine is named %s%s", peer, assemble.Missing(peer.Text, machines))
}

// warnOfMissing looks for a machine that has moved into the place of a missing one, and so addresses
// itself. One that means to has company, and receives something that it sends itself.
func (r roster) warnOfMissing(b *assemble.Builder) {
	for i, m := range r {
		if m.ownNumber.Text != "" && (len(r) == 1 || !hearsItself(b, ir.ProcessID(i))) {
			b.Warn(process.MissingMachine, m.ownNumber.Pos,
				"a machine seems to be missing or out of order: peer %d is %s itself, because machines are numbered from 0 as they are read; give all the machines, in the order of their numbers",
				i, assemble.Brief(b.Processes[i].Name))
		}
	}
}

func hearsItself(b *assemble.Builder, p ir.ProcessID) bool {
	ops := map[ir.LabelID]ir.Op{}
	for _, state := range b.Processes[p].States {
		for _, t := range state.Out {
			b.Meter.Spend(50)
			if t.Op == ir.Silent || t.Peer != p {
				continue
			}
			if op, ok := ops[t.Label]; ok && op != t.Op {
				return true
			}
			ops[t.Label] = t.Op
		}
	}
	return false
}

// warnOfOrder catches a shell's order of files, in which 10 comes before 2, where peers go by number.
func warnOfOrder(b *assemble.Builder, files []*source.File) {
	numbered := slices.IndexFunc(b.Peers(), func(peer scan.Token) bool { return scan.IsNumber(peer.Text) })
	if numbered < 0 || len(files) < 2 {
		return
	}
	lastNumber := regexp.MustCompile(`^(.*?)(\d+)(\D*)$`)
	for i, file := range files[1:] {
		before, after := lastNumber.FindStringSubmatch(files[i].Name), lastNumber.FindStringSubmatch(file.Name)
		if before != nil && after != nil && strings.EqualFold(before[1], after[1]) && number(before[2]) > number(after[2]) {
			b.Warn(process.FileOrder, b.Peers()[numbered].Pos,
				"peers go by number, and machines are numbered as they are read, but %s was given before %s; list the files in the order of their numbers", files[i].Name, file.Name)
			return
		}
	}
}
