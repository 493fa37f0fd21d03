package expand

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/limits"
	"symsync/internal/work"
	"symsync/ir"
)

// explorer is a process.Explorer. It makes everything when it is first asked for.
type explorer struct {
	*compiled
	work     *work.Meter
	meter    *program.Meter
	runner   runner
	automata []*automaton
	bytes    uint64

	labels    []*label
	labelIDs  map[*program.Message]map[string]ir.LabelID
	reactions reactions
	traffic   process.Traffic
	judge

	// What is being worked on, to be blamed if it passes a limit: a claim, or else a process.
	claim *program.Claim
	busy  *automaton
}

type label struct {
	process.Label
	message *program.Message
	fields  []int32
}

func (c *compiled) open(meter *work.Meter) process.Explorer {
	if meter == nil {
		meter = work.Until(context.Background(), work.Unlimited)
	}
	x := &explorer{
		compiled: c, work: meter, meter: program.Charging(meter),
		automata: make([]*automaton, len(c.Processes)), labelIDs: map[*program.Message]map[string]ir.LabelID{},
	}
	x.runner.Meter, x.meter.Blame = x.meter, x.blameJob
	return x
}

func (x *explorer) Meter() *work.Meter { return x.work }
func (x *explorer) Bytes() uint64      { return x.bytes }

func (x *explorer) Label(l ir.LabelID) *process.Label { return &x.labels[l].Label }

func (x *explorer) Initial(p ir.ProcessID) ir.StateID { return x.automaton(p).initial }
func (x *explorer) Met(p ir.ProcessID) int            { return len(x.automaton(p).locals) }

func (x *explorer) automaton(p ir.ProcessID) *automaton {
	if x.automata[p] == nil {
		x.automata[p] = &automaton{explorer: x, id: p, family: x.families[x.Processes[p].Family], ids: map[snapshot]ir.StateID{}}
		x.automata[p].start()
	}
	return x.automata[p]
}

func (x *explorer) State(p ir.ProcessID, s ir.StateID) *process.State {
	a := x.automaton(p)
	l := a.locals[s]
	if l.stage != complete {
		a.complete(s)
	}
	return &l.State
}

func (x *explorer) Take(p ir.ProcessID, s ir.StateID, m process.Message) process.Reaction {
	key := arrival{p + 1, s, m}
	if known := x.reactions.find(key); known != nil {
		return *known
	}
	reaction := x.automaton(p).take(s, m)
	x.bytes += x.reactions.keep(key, reaction)
	return reaction
}

// hold counts memory that is kept for a process.
func (a *automaton) hold(bytes int) {
	if a.bytes += uint64(bytes); a.bytes > limits.ExploredBytes {
		work.Halt(a.Blame(a.id, fmt.Sprintf("has more local states than fit in %d MiB, which is the limit", limits.ExploredBytes>>20)))
	}
}

func (a *automaton) label(message *program.Message, fields []int32) ir.LabelID {
	a.meter.Spend(entryCost/2 + len(fields))
	a.runner.buffer = appendValues(a.runner.buffer[:0], fields)
	id, ok := a.labelIDs[message][string(a.runner.buffer)]
	if !ok {
		if a.labelIDs[message] == nil {
			a.labelIDs[message] = map[string]ir.LabelID{}
		}
		id = ir.LabelID(len(a.labels))
		text := labelText(message, fields)
		a.labelIDs[message][string(a.runner.buffer)] = id
		a.labels = append(a.labels, &label{process.Label{Text: text, Kind: message.Name}, message, slices.Clone(fields)})
		a.meter.Spend(stateCost + len(text))
		a.hold(150 + len(text) + 6*len(fields))
	}
	return id
}

func labelText(message *program.Message, slots []int32) string {
	if len(message.Fields) == 0 {
		return message.Name
	}
	fields := make([]string, len(message.Fields))
	for i, field := range message.Fields {
		fields[i] = field.Name + ": " + field.Type.Format(field.Of(slots)...)
	}
	return message.Name + "(" + strings.Join(fields, ", ") + ")"
}

// reactions remembers recent answers of Take. It forgets some, since a state can meet so many
// messages that all the answers would outweigh the states.
type reactions struct {
	entries []remembered // a power of two; a key has one place
	misses  int
}

// arrival is a message at a state. Its process counts from 1, so that the zero arrival is none.
type arrival struct {
	to    ir.ProcessID
	state ir.StateID
	process.Message
}

type remembered struct {
	key arrival
	process.Reaction
}

func (r *reactions) entry(key arrival) *remembered {
	hash := (uint64(key.to)<<32|uint64(key.state))*0x9e3779b97f4a7c15 + (uint64(key.From)<<32|uint64(key.Label))*0xc2b2ae3d27d4eb4f
	hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
	return &r.entries[hash>>40&uint64(len(r.entries)-1)]
}

func (r *reactions) find(key arrival) *process.Reaction {
	if r.entries != nil {
		if entry := r.entry(key); entry.key == key {
			return &entry.Reaction
		}
	}
	return nil
}

// keep returns the bytes by which the table has grown.
func (r *reactions) keep(key arrival, reaction process.Reaction) (bytes uint64) {
	const least, most, entryBytes = 64, 1 << 16, 96
	if r.misses++; 2*r.misses > len(r.entries) && len(r.entries) < most {
		old := r.entries
		r.entries = make([]remembered, max(least, 4*len(old)))
		for _, entry := range old {
			if entry.key.to != 0 {
				*r.entry(entry.key) = entry
			}
		}
		bytes = uint64(entryBytes * (len(r.entries) - len(old)))
	}
	*r.entry(key) = remembered{key, reaction}
	return bytes
}
