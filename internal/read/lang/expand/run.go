package expand

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/limits"
	"symsync/ir"
)

type stopKind uint8

const (
	waiting stopKind = iota
	sending
	faulted  // the instruction cannot be carried out
	looping  // the code goes round for ever
	starting // no stop: the first values are yet to be chosen
)

// stop is where the code after a communication ends.
type stop struct {
	kind stopKind
	at   snapshot
}

// runner runs the code between two communications, down every choice.
// It serves all processes in turn, so that they share its buffers.
type runner struct {
	*family
	program.Machine
	buffer, origin []byte
	sole           [1]ir.StateID

	// Forks are the choices and loop heads met in this run. Only there can paths meet or go round.
	forks  []fork
	arcs   []graph.Arc[forkID] // between forks
	index  map[snapshot]forkID
	stops  []stop
	covers []ir.PartID
	forked int // how many forks the last run met
}

type forkID int32

type fork struct {
	at    snapshot
	stops bool // a path from here stops before it meets another fork
}

// use makes the runner ready for a family's code.
func (r *runner) use(f *family) {
	r.family, r.Slots = f, slices.Grow(r.Slots[:0], f.Width)[:f.Width]
}

func (r *runner) load(s snapshot) *program.Instr {
	r.Meter.Spend(4 + len(r.Slots))
	r.unpack(s, r.Slots)
	r.Fault = nil
	return r.instr(s)
}

// key packs the slots. The result lasts until the next call.
func (r *runner) key(pc program.PC) []byte {
	r.Meter.Spend(entryCost + len(r.Slots))
	r.buffer = r.pack(r.buffer, pc, r.Slots)
	return r.buffer
}

// run lists where the code from pc can stop, and the parts of the source that it can pass.
// Both lists last until the next run.
func (r *runner) run(pc program.PC) ([]stop, []ir.PartID) {
	// Clearing a map costs as much as its greatest size ever.
	if r.index == nil || len(r.index) > 64 {
		r.index = map[snapshot]forkID{}
	} else if len(r.index) > 0 {
		clear(r.index)
	}
	r.forks, r.arcs, r.stops, r.covers = append(r.forks[:0], fork{}), r.arcs[:0], r.stops[:0], r.covers[:0]
	r.follow(0, pc)
	for i := forkID(1); int(i) < len(r.forks); i++ {
		r.split(i)
	}
	r.findLoops()
	r.forks, r.forked = r.forks[:0], len(r.forks)-1
	slices.Sort(r.covers)
	return r.stops, slices.Compact(r.covers)
}

// follow runs straight on from pc, to a stop or a fork.
func (r *runner) follow(from forkID, pc program.PC) {
	const straight = 4 // states that a run enters before it starts to watch for a loop of gotos
	for {
		in := &r.Code[pc]
		r.Meter.Spend(2)
		switch {
		case in.Code == program.Enter && from == 0 && len(r.covers) < straight:
			r.covers, pc = append(r.covers, in.Covers...), in.Next[0]
			continue
		case in.Code == program.Pick || in.Code == program.Enter || in.Code == program.Jump && len(in.Next) > 1:
			r.meet(from, pc)
		case !r.Evaluate(in):
			r.halt(from, faulted, pc)
		case in.Code == program.Loop && r.Cond == 1:
			r.meet(from, pc)
		case in.Code == program.Wait:
			r.halt(from, waiting, pc)
		case in.Code == program.Send:
			r.halt(from, sending, pc)
		default:
			r.Store()
			pc = in.Next[1-r.Cond]
			continue
		}
		return
	}
}

// remember returns the number given to the slots at pc in this run, and whether they are new.
func (r *runner) remember(pc program.PC, number forkID) (snapshot, forkID, bool) {
	key := r.key(pc)
	if old, ok := r.index[snapshot(key)]; ok {
		return "", old, false
	}
	if len(r.index) >= limits.CompiledStates {
		r.Meter.Exceed("can be in more than %d situations between two communications, which is the limit", limits.CompiledStates)
	}
	at := snapshot(key)
	r.index[at] = number
	return at, number, true
}

func (r *runner) meet(from forkID, pc program.PC) {
	at, i, fresh := r.remember(pc, forkID(len(r.forks)))
	if fresh {
		r.forks = append(r.forks, fork{at: at})
	}
	r.arcs = append(r.arcs, graph.Arc[forkID]{From: from, To: i})
}

func (r *runner) halt(from forkID, kind stopKind, pc program.PC) {
	r.forks[from].stops = true
	if from == 0 { // the only path
		r.stops = append(r.stops, stop{kind, snapshot(r.key(pc))})
	} else if at, _, fresh := r.remember(pc, 0); fresh {
		r.stops = append(r.stops, stop{kind, at})
	}
}

// split follows each way out of a fork.
func (r *runner) split(i forkID) {
	at := r.forks[i].at
	in := r.instr(at)
	next := in.Next
	switch in.Code {
	case program.Pick:
		target := in.Targets[0]
		t := target.Type
		for value := int64(t.Low); value <= int64(t.High); value++ {
			r.load(at)
			r.Slots[target.Var.Slot+int(target.Value)] = int32(value)
			r.follow(i, next[0])
		}
		return
	case program.Enter:
		r.covers = append(r.covers, in.Covers...)
	case program.Loop:
		next = next[:1]
	}
	for _, pc := range next {
		r.load(at)
		r.follow(i, pc)
	}
}

// findLoops adds a stop for each set of forks that the code can enter and never leave.
func (r *runner) findLoops() {
	// A loop needs an edge back to a fork that was met no later, and most runs have none.
	if !slices.ContainsFunc(r.arcs, func(a graph.Arc[forkID]) bool { return a.To <= a.From }) {
		return
	}
	for _, trap := range graph.New(len(r.forks), r.arcs).Traps() {
		if slices.ContainsFunc(trap, func(i forkID) bool { return r.forks[i].stops }) {
			continue
		}
		var heads []snapshot
		for _, i := range trap {
			if at := r.forks[i].at; r.instr(at).Code == program.Loop || r.instr(at).Code == program.Enter {
				heads = append(heads, at)
			}
		}
		r.stops = append(r.stops, stop{looping, slices.Min(heads)})
	}
}
