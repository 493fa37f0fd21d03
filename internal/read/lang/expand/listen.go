package expand

import (
	"errors"
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/work"
	"symsync/ir"
)

func (x *explorer) Wants(p ir.ProcessID, s ir.StateID) []process.Want {
	a := x.automaton(p)
	l := a.locals[s]
	switch {
	case l.kind != waiting:
		return nil
	case len(l.at) == 1:
		return a.wantsAt(l.at[0])
	}
	type key struct {
		handler program.PC
		from    string
	}
	var wants []process.Want
	seen := map[key]bool{}
	for _, at := range l.at {
		for i, want := range a.wantsAt(at) {
			if k := (key{a.handlersAt(at).taking[i].Start, want.From}); !seen[k] {
				seen[k], wants = true, append(wants, want)
			}
		}
	}
	return wants
}

func (a *automaton) wantsAt(at snapshot) []process.Want {
	handlers := a.handlersAt(at)
	if !handlers.picky {
		return handlers.wants
	}
	wants, m := slices.Clone(handlers.wants), a.reader(at)
	for i, h := range handlers.taking {
		if h.Sender == nil {
			continue
		}
		m.Fault = nil
		if index := m.Eval(h.Sender); m.Fault == nil {
			want := &wants[i]
			if want.Named = true; h.From.Self.Type.Has(index) {
				nth := index - h.From.Self.Type.Low
				want.Senders, want.From = h.From.Members[nth:nth+1], a.model.Processes[h.From.Members[nth]].Name
			} else {
				want.Senders = want.Senders[:0]
			}
		}
	}
	return wants
}

// Listens gives a state that would listen to nobody its own queue, as a listing must.
func (x *explorer) Listens(p ir.ProcessID, s ir.StateID) []ir.Lane {
	var lanes []ir.Lane
	for _, want := range x.Wants(p, s) {
		for _, peer := range want.Peers(p, x.senders) {
			lanes = append(lanes, ir.Lane(peer))
		}
	}
	x.work.Spend(work.Units(100 + 20*len(lanes)))
	if len(lanes) == 0 {
		return []ir.Lane{ir.Lane(p)}
	}
	slices.Sort(lanes)
	return slices.Compact(lanes)
}

// survey is who can send what to whom, and how many slices of work it took to find out.
type survey struct {
	traffic process.Traffic
	slices  int
}

const surveySlice = work.Millisecond / 10

// senders is a process.Traffic. It goes by a listing of the model, or by the text if that is too
// large. The explorers share the result, but each is charged as if it had done the work, so that
// no budget depends on which came first.
func (x *explorer) senders(to ir.ProcessID, kind string) []ir.ProcessID {
	if x.traffic == nil {
		s := x.survey.Load()
		if s == nil {
			s = x.takeSurvey()
			x.survey.Store(s)
		} else {
			for range s.slices {
				x.work.Spend(surveySlice)
			}
		}
		x.traffic = s.traffic
	}
	return x.traffic(to, kind)
}

func (x *explorer) takeSurvey() *survey {
	s := &survey{}
	meter := work.NewMeter(func(work.Units) (work.Units, error) {
		s.slices++
		return surveySlice, x.work.Charge(surveySlice)
	})
	var err error
	s.traffic, err = process.Survey(x.model, x.open(meter))
	if _, ok := errors.AsType[*process.LimitError](err); ok {
		s.traffic = x.writtenTraffic()
	} else if err != nil {
		work.Halt(err)
	}
	return s
}

// writtenTraffic counts every send in the text. One whose receiver's index depends on more than
// the sender's may go to any member.
func (c *compiled) writtenTraffic() process.Traffic {
	const anyMember = -1
	type route struct {
		to     *program.Family
		member ir.ProcessID
		kind   string
	}
	senders := map[route][]ir.ProcessID{}
	for p, member := range c.Processes {
		f := member.Family
		m := program.Machine{Slots: make([]int32, f.Width)}
		if f.Self != nil {
			m.Slots[f.Self.Slot] = member.Index
		}
		for i := range f.Code {
			in := &f.Code[i]
			if in.Code != program.Send {
				continue
			}
			r := route{in.To, anyMember, in.Message.Name}
			if !reads(in.Cond, func(e *program.Expr) bool {
				return e.Op == program.Call || e.Op == program.Load && e.Var.Table == nil && e.Var != f.Self
			}) {
				m.Fault = nil
				index := m.Eval(in.Cond)
				if m.Fault != nil {
					continue
				}
				r.member = in.To.Process(index)
			}
			senders[r] = append(senders[r], ir.ProcessID(p))
		}
	}
	return func(to ir.ProcessID, kind string) []ir.ProcessID {
		f := c.Processes[to].Family
		all := slices.Concat(senders[route{f, to, kind}], senders[route{f, anyMember, kind}])
		slices.Sort(all)
		return slices.Compact(all)
	}
}

// reads reports whether some node of the expression passes the test.
func reads(e *program.Expr, test func(*program.Expr) bool) bool {
	if e == nil {
		return false
	}
	return test(e) || reads(e.Member, test) || slices.ContainsFunc(e.Args, func(arg *program.Expr) bool { return reads(arg, test) })
}
