package reduced

import "symsync/ir"

// A tail matters only if the held message's receiver acts in it. Until then the receiver's state
// is the one at the tail's entry, so it shows no new fault, and no conflict path leads back to
// the held message. The two tests here find tails in which the receiver cannot act.

// Frozen reports whether the state has no move while the channel is blocked.
func (s *State) Frozen(c ChannelID) bool { return len(s.On(c.ReceivePort())) == len(s.Moves) }

// Bridges marks the channels that are the only link between two parts of the system. Each
// exchange of a tail shares a process with an earlier one, so none gets across a blocked bridge:
// unless the receiver took part in the held message's own exchange, it never acts.
func (m *Model) Bridges() []bool {
	links := m.Links()
	bridge := make([]bool, len(m.Channels))
	entered := make([]int, len(m.Processes))
	clock := 0
	var visit func(p ir.ProcessID, via ChannelID) (earliest int)
	visit = func(p ir.ProcessID, via ChannelID) int {
		clock++
		entered[p] = clock
		earliest := clock
		for _, link := range links[p] {
			switch {
			case link.Channel == via:
			case entered[link.Peer] > 0:
				earliest = min(earliest, entered[link.Peer])
			default:
				below := visit(link.Peer, link.Channel)
				bridge[link.Channel] = below > entered[p]
				earliest = min(earliest, below)
			}
		}
		return earliest
	}
	for p := range ir.ProcessID(len(m.Processes)) {
		if entered[p] == 0 {
			visit(p, -1)
		}
	}
	return bridge
}

// Link is a channel as one of its ends sees it.
type Link struct {
	Channel ChannelID
	Peer    ir.ProcessID
}

// Links lists each process's channels to and from other processes.
func (m *Model) Links() [][]Link {
	links := make([][]Link, len(m.Processes))
	for c, channel := range m.Channels {
		if channel.From != channel.To {
			links[channel.From] = append(links[channel.From], Link{ChannelID(c), channel.To})
			links[channel.To] = append(links[channel.To], Link{ChannelID(c), channel.From})
		}
	}
	return links
}

// Kinds numbers a channel's payloads so that two share a number if the same waiting states take
// them. The faults of pairwise queues need to know no more of a queue's head.
func (m *Model) Kinds(c ChannelID) (kindOf []Payload, count int) {
	channel := &m.Channels[c]
	takers := make([][]byte, len(channel.Labels))
	for s, state := range m.Processes[channel.To].States {
		if state.Rest != ir.Waiting {
			continue
		}
		last := Payload(-1)
		for _, move := range state.On(c.ReceivePort()) {
			if move.Payload != last {
				takers[move.Payload] = appendInt(takers[move.Payload], ir.StateID(s))
			}
			last = move.Payload
		}
	}
	kinds := map[string]Payload{}
	for _, key := range takers {
		if _, ok := kinds[string(key)]; !ok {
			kinds[string(key)] = Payload(len(kinds))
		}
		kindOf = append(kindOf, kinds[string(key)])
	}
	return kindOf, len(kinds)
}
