package program

// SlotSet is a set of slots.
type SlotSet []uint64

// Has reports whether the slot is in the set.
func (s SlotSet) Has(slot int) bool { return s[slot/64]>>(slot%64)&1 == 1 }

func (s SlotSet) add(from, to int) {
	for slot := from; slot < to; slot++ {
		s[slot/64] |= 1 << (slot % 64)
	}
}

func (s SlotSet) remove(from, to int) {
	for slot := from; slot < to; slot++ {
		s[slot/64] &^= 1 << (slot % 64)
	}
}

// keepBelow removes the slots from end on.
func (s SlotSet) keepBelow(end int) {
	if end/64 < len(s) {
		s[end/64] &= 1<<(end%64) - 1
		clear(s[end/64+1:])
	}
}

// reach gives the slots that a Load can mean. It is exact as far as the indexes are constants.
func reach(load *Expr) (from, to int, exact bool) {
	from, t := load.Var.Slot, load.Var.Type
	for _, index := range load.Args {
		if index.Op != Const {
			return from, from + t.Size(), false
		}
		from += int(index.Value-t.Index.Low) * t.Element.Size()
		t = t.Element
	}
	from += int(load.Value)
	return from, from + load.Width(), true
}

// reads finds the slots of a process that expressions read.
type reads struct {
	meter      *Meter
	byFunction map[*Function]SlotSet
}

func (r reads) add(s SlotSet, exprs ...*Expr) {
	for _, e := range exprs {
		r.meter.Spend(1)
		if e.Op == Load && e.Var.Table == nil && !e.Var.Local {
			from, to, _ := reach(e)
			r.meter.Spend(to - from)
			s.add(from, to)
		}
		if e.Op == Call {
			r.meter.Spend(len(s))
			s.union(r.of(e.Function, len(s)))
		}
		r.add(s, e.Args...)
	}
}

func (r reads) of(f *Function, words int) SlotSet {
	if r.byFunction[f] == nil {
		r.byFunction[f] = make(SlotSet, words)
		for i := range f.Code {
			r.addInstr(r.byFunction[f], &f.Code[i])
		}
	}
	return r.byFunction[f]
}

// addInstr counts a target as read, unless it is a plain Load: finding an element reads the list.
func (r reads) addInstr(s SlotSet, in *Instr) {
	for e := range in.Operands {
		if e.Op == Load && len(in.Targets) > 0 && e == in.Targets[0] {
			r.add(s, e.Args...)
		} else {
			r.add(s, e)
		}
	}
}

// Live finds, for each instruction, the slots whose value there may be read later.
// The watched variables are live everywhere.
func (f *Family) Live(meter *Meter) []SlotSet {
	words := (f.Width + 63) / 64
	meter.Spend(8 * words * len(f.Code))
	live, before := make([]SlotSet, len(f.Code)), make([][]PC, len(f.Code))
	todo, reader := make([]PC, len(f.Code)), reads{meter, map[*Function]SlotSet{}}
	for pc := range f.Code {
		in := &f.Code[pc]
		todo[pc], live[pc] = PC(pc), make(SlotSet, words)
		reader.addInstr(live[pc], in)
		for _, next := range in.Next {
			before[next] = append(before[next], PC(pc))
		}
	}
	passed := make(SlotSet, words)
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, pc := range before[next] {
			in := &f.Code[pc]
			meter.Spend(4 + words)
			copy(passed, live[next])
			passed.keepBelow(in.Scope.End())
			if len(in.Targets) > 0 && in.Targets[0].Op == Load {
				if from, to, exact := reach(in.Targets[0]); exact {
					meter.Spend(to - from)
					passed.remove(from, to)
				}
			}
			if live[pc].union(passed) {
				todo = append(todo, pc)
			}
		}
	}
	watched := make(SlotSet, words)
	for _, v := range f.Vars {
		if v.Watched {
			watched.add(v.Slot, v.End())
		}
	}
	for _, set := range live {
		set.union(watched)
	}
	return live
}

func (s SlotSet) union(other SlotSet) (grew bool) {
	for i, word := range other {
		grew = grew || word&^s[i] != 0
		s[i] |= word
	}
	return grew
}
