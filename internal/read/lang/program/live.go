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
	return from, from + 1, true
}

func (s SlotSet) addReads(meter *Meter, exprs ...*Expr) {
	for _, e := range exprs {
		if e == nil {
			continue
		}
		meter.Spend(1)
		if e.Op == Load && e.Var.Table == nil {
			from, to, _ := reach(e)
			meter.Spend(to - from)
			s.add(from, to)
		}
		s.addReads(meter, e.Args...)
	}
}

// Live finds, for each instruction, the slots whose value there may be read later.
// The watched variables are live everywhere.
func (f *Family) Live(meter *Meter) []SlotSet {
	words := (f.Width + 63) / 64
	meter.Spend(8 * words * len(f.Code))
	live, before := make([]SlotSet, len(f.Code)), make([][]PC, len(f.Code))
	todo := make([]PC, len(f.Code))
	for pc := range f.Code {
		in := &f.Code[pc]
		todo[pc], live[pc] = PC(pc), make(SlotSet, words)
		live[pc].addReads(meter, in.Cond)
		live[pc].addReads(meter, in.Values...)
		for _, target := range in.Targets {
			live[pc].addReads(meter, target.Args...)
		}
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
			meter.Spend(4 + words + len(in.Targets))
			copy(passed, live[next])
			passed.keepBelow(in.Scope.End())
			for _, target := range in.Targets {
				if slot, _, exact := reach(target); exact {
					passed[slot/64] &^= 1 << (slot % 64)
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
