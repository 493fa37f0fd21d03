package assemble

import (
	"symsync/internal/read/names"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/ir"
)

// FinishRoles is Finish for a format in which peers are the processes' names.
func (b *Builder) FinishRoles(roles []scan.Token) error {
	order, ids := make([]string, len(roles)), map[string]ir.ProcessID{}
	for i, role := range roles {
		if first, ok := ids[role.Text]; ok {
			return b.File.Errorf(role.Pos, "role %s is defined twice: first on %s", role, roles[first].Pos.Where())
		}
		order[i], ids[role.Text] = role.Text, ir.ProcessID(i)
	}
	return b.Finish(order, func(peer scan.Token) (ir.ProcessID, error) {
		id, ok := ids[peer.Text]
		if !ok {
			return 0, b.File.Errorf(peer.Pos, "role %s is not defined%s", peer, Missing(peer.Text, order))
		}
		return id, nil
	})
}

// Missing ends the error for a peer that is none of the known ones.
func Missing(peer string, known []string) string {
	if hint := names.Suggest(peer, known); hint != "" {
		return hint
	}
	return "; if it is in a file of its own, give all the files together"
}

// Finish names the processes, looks up each peer at its first mention, and lists the parts that
// runs ought to reach.
func (b *Builder) Finish(names []string, lookUp func(peer scan.Token) (ir.ProcessID, error)) error {
	peers := make([]ir.ProcessID, len(b.peers.first))
	for i, peer := range b.peers.first {
		b.Meter.Spend(50_000) // a look-up may go through all the processes
		var err error
		if peers[i], err = lookUp(peer); err != nil {
			return err
		}
	}
	for i, name := range names {
		b.Processes[i].Name = name
	}
	b.labels.ids, b.named = nil, nil
	parts := len(b.labels.first) + b.states
	for _, p := range b.Processes {
		for i := range p.States {
			parts += b.resolve(&p.States[i], peers)
		}
	}
	b.listParts(parts)
	return nil
}

// resolve puts in the real peers, drops each transition that repeats an earlier one, and counts the receives.
func (b *Builder) resolve(state *ir.State, peers []ir.ProcessID) (receives int) {
	type edge struct {
		ir.Action
		to   ir.StateID
		lost bool
	}
	b.Meter.Spend(50)
	seen, kept := map[edge]bool{}, state.Out[:0]
	for _, t := range state.Out {
		b.Meter.Spend(100)
		if t.Op != ir.Silent || t.Lost {
			t.Peer = peers[t.Peer]
		}
		if e := (edge{t.Action, t.To, t.Lost}); !seen[e] {
			seen[e], kept = true, append(kept, t)
			if t.Op == ir.Receive {
				receives++
			}
		}
	}
	state.Out = kept
	return receives
}

func (b *Builder) listParts(count int) {
	b.Parts, b.Labels = make([]ir.Part, 0, count), make([]string, len(b.labels.first))
	ids := make([]ir.PartID, count) // each Covers is one element of this
	covers := func(id int) []ir.PartID { return ids[id : id+1 : id+1] }
	part := func(kind ir.PartKind, name string, pos source.Pos) []ir.PartID {
		b.Meter.Spend(200)
		id := len(b.Parts)
		ids[id], b.Parts = ir.PartID(id), append(b.Parts, ir.Part{Kind: kind, Name: name, Pos: pos})
		return covers(id)
	}
	for i, label := range b.labels.first {
		// These come first, so that a message's PartID is its LabelID.
		b.Labels[i] = label.Text
		part(ir.MessagePart, label.Text, label.Pos)
	}
	b.labels.first = nil
	for _, p := range b.Processes {
		for i := range p.States {
			state := &p.States[i]
			name := Brief(p.Name) + "." + Brief(state.Name)
			state.Covers = part(ir.StatePart, name, state.Pos)
			for j := range state.Out {
				b.Meter.Spend(20)
				switch t := &state.Out[j]; t.Op {
				case ir.Send:
					t.Covers = covers(int(t.Label))
				case ir.Receive:
					t.Covers = part(ir.HandlerPart, "on "+Brief(b.Labels[t.Label])+" from "+Brief(b.Processes[t.Peer].Name)+" in "+name, t.Pos)
				}
			}
		}
	}
}

// Brief shortens a name for a text, where one long name could be copied a million times.
func Brief(name string) string {
	const most = 60
	for i := range name {
		if i > most {
			return name[:i] + "..."
		}
	}
	return name
}
