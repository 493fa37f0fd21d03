package process

import (
	"slices"

	"symsync/internal/work"
	"symsync/ir"
)

// Traffic lists, in rising order, the processes that can send a kind of message to a process.
type Traffic func(to ir.ProcessID, kind string) []ir.ProcessID

// Survey finds the traffic of a full listing. It never calls Listens, which may thus rely on it.
func Survey(m *Model, x Explorer) (Traffic, error) {
	l := newLister(m, x, nil)
	if err := work.Run(l.close); err != nil {
		return nil, err
	}
	senders := make([]map[string][]ir.ProcessID, len(l.processes))
	for _, p := range l.processes {
		senders[p.id] = p.senders()
	}
	return func(to ir.ProcessID, kind string) []ir.ProcessID { return senders[to][kind] }, nil
}

func (p *listed) senders() map[string][]ir.ProcessID {
	senders := map[string][]ir.ProcessID{}
	for kind, messages := range p.inbox {
		var from []ir.ProcessID
		for _, m := range messages {
			from = append(from, m.From)
		}
		slices.Sort(from)
		senders[kind] = slices.Compact(from)
	}
	return senders
}

// Peers lists those that a handler of a process listens to: the one that it names, or else all
// that send its kind of message.
func (w *Want) Peers(p ir.ProcessID, traffic Traffic) []ir.ProcessID {
	if w.Named {
		return w.Senders
	}
	if w.Senders == nil {
		return traffic(p, w.Kind)
	}
	return slices.DeleteFunc(slices.Clone(traffic(p, w.Kind)), func(from ir.ProcessID) bool {
		_, ok := slices.BinarySearch(w.Senders, from)
		return !ok
	})
}

// listen gives a state a receive that can never fire for each peer that it waits for in vain.
// Without one it would pass for final, or with pairwise queues ignore that peer's queue.
func (p *listed) listen(s ir.StateID, state *State) {
	if p.heard == nil {
		senders := p.senders()
		p.heard, p.traffic = map[ir.ProcessID]ir.StateID{}, func(_ ir.ProcessID, kind string) []ir.ProcessID { return senders[kind] }
	}
	listens := false
	for _, t := range p.out.States[s].Out {
		switch t.Op {
		case ir.Send:
			return
		case ir.Receive:
			p.heard[t.Peer], listens = s+1, true
		}
	}
	// A part of the states may have less traffic than all of them, which must not change the meaning.
	var lanes []ir.Lane
	if p.only != nil && p.Queues == ir.Pairwise && state.Rest == ir.Waiting {
		lanes = p.Explorer.Listens(p.id, p.states[p.id][s])
	}
	hear := func(peer ir.ProcessID, want *Want) {
		if _, open := slices.BinarySearch(lanes, ir.Lane(peer)); p.heard[peer] != s+1 && (open || lanes == nil) {
			p.heard[peer], listens = s+1, true
			p.add(s, ir.Transition{Action: ir.Action{Op: ir.Receive, Peer: peer, Label: p.vainLabel(peer, want)}, To: s, Pos: want.Pos})
		}
	}
	wants := p.wants[s]
	for i := range wants {
		peers := wants[i].Peers(p.id, p.traffic)
		p.spend(work.Units(20 + 10*len(peers)))
		for _, peer := range peers {
			hear(peer, &wants[i])
		}
	}
	first := &Want{Text: "nothing", Pos: p.out.States[s].Pos}
	if len(wants) > 0 {
		first = &wants[0]
	}
	for _, lane := range lanes {
		hear(ir.ProcessID(lane), first)
	}
	if !listens && (len(wants) > 0 || state.Rest == ir.Waiting) {
		hear(p.id, first)
	}
}

// vainLabel names what a handler waits for, with a label that the peer never sends it.
func (p *listed) vainLabel(peer ir.ProcessID, want *Want) ir.LabelID {
	if len(p.vain) == 0 {
		for label, text := range p.Labels {
			p.vain[text] = ir.LabelID(label)
		}
	}
	for text := want.Text; ; text += " from another process" {
		label, ok := p.vain[text]
		if !ok {
			label = p.addLabel(text, NoLabel)
			p.vain[text] = label
		}
		if !p.sent[offer{p.id, Message{peer, p.labels[label]}}] {
			return label
		}
	}
}
