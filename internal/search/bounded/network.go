package bounded

import "symsync/ir"

type (
	queueID int32
	// A code stands for a sender and a label in one queue. It is never 0.
	code uint32
)

const empty code = 0

// A network is a system with the queue and the code of each action worked out.
type network struct {
	sys    *ir.System
	locals [][]local      // by process and state
	owners []ir.ProcessID // by queue
}

type local struct {
	*ir.State
	rest  ir.Rest
	moves []move // parallel to Out
}

type move struct {
	op    ir.Op
	queue queueID
	code  code
	to    ir.StateID
}

func compile(sys *ir.System) *network {
	type letter struct {
		ir.Channel
		label ir.LabelID
	}
	net := &network{sys: sys, locals: make([][]local, len(sys.Processes))}
	queues, codes := map[ir.Channel]queueID{}, map[letter]code{}
	var lastCode []code // by queue
	address := func(l letter) (queueID, code) {
		carrier := l.Channel
		if sys.Queues == ir.Mailbox {
			carrier.From = carrier.To
		}
		q, ok := queues[carrier]
		if !ok {
			q = queueID(len(queues))
			queues[carrier], net.owners, lastCode = q, append(net.owners, l.To), append(lastCode, empty)
		}
		if codes[l] == empty {
			lastCode[q]++
			codes[l] = lastCode[q]
		}
		return q, codes[l]
	}
	for p := range ir.ProcessID(len(sys.Processes)) {
		states := sys.Processes[p].States
		net.locals[p] = make([]local, len(states))
		for s := range states {
			moves := make([]move, len(states[s].Out))
			for i, t := range states[s].Out {
				m := move{op: t.Op, to: t.To}
				switch t.Op {
				case ir.Send:
					m.queue, m.code = address(letter{ir.Channel{From: p, To: t.Peer}, t.Label})
				case ir.Receive:
					m.queue, m.code = address(letter{ir.Channel{From: t.Peer, To: p}, t.Label})
				}
				moves[i] = m
			}
			net.locals[p][s] = local{&states[s], states[s].Rest(), moves}
		}
	}
	return net
}
