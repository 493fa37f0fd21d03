// Package scm reads the format of McScM, ReSCu and CSight: automata over numbered channels, which
// may be lossy, and the combinations of their states that are bad.
package scm

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/assemble"
	"symsync/internal/read/limits"
	"symsync/internal/read/scan"
	"symsync/internal/read/source"
	"symsync/internal/work"
	"symsync/ir"
)

// Read reads a file. Each group of bad states becomes an invariant.
func Read(ctx context.Context, file *source.File) (*assemble.Result, error) {
	return assemble.Run(ctx, file, func(b *assemble.Builder) error {
		r := &reader{builder: b, count: -1, channels: map[ir.Lane]*channel{}, numbers: map[string]ir.ProcessID{}}
		r.File = file // for errors in the comments before the first token
		r.Scanner = scan.Start(b.Meter, file, &scan.Comments{Line: []string{"//"}, Found: r.comment})
		r.header()
		for more := true; more; more = strings.EqualFold(r.PeekName(), "automaton") {
			r.automaton()
		}
		r.addUnlisted()
		if r.keyword("bad_states") {
			r.badStates()
		} else if r.Rest() != "" {
			r.expected(`"to", "state", "automaton" or "bad_states"`)
		}
		return r.build()
	})
}

// reader's methods pass their errors to work.Halt. It never looks ahead, so it meets each comment once.
type reader struct {
	scan.Scanner
	builder  *assemble.Builder
	count    int             // of channels, or -1 if the file does not say
	declared map[string]bool // messages; nil if the file does not list them
	channels map[ir.Lane]*channel
	order    []*channel // by first mention
	automata []*automaton
	numbers  map[string]ir.ProcessID
	// These are held to the limits.
	states, steps, marks int
}

// An automaton is kept as it is written, since its peers are known only once all are read.
type automaton struct {
	name    scan.Token
	initial []scan.Token
	states  []scan.Token
	ids     map[string]ir.StateID
	steps   []step
}

type step struct {
	from    ir.StateID
	op      ir.Op
	channel *channel
	pos     source.Pos
	to      scan.Token
	message scan.Token
}

func (r *reader) fail(pos source.Pos, format string, args ...any) {
	work.Halt(r.File.Errorf(pos, format, args...))
}

func (r *reader) expected(what string) { work.Halt(r.ExpectedNext(what)) }

// keyword takes the word if it comes next.
func (r *reader) keyword(word string) bool {
	next := r.PeekName()
	if next != word && strings.EqualFold(next, word) {
		work.Halt(r.WrongCase(r.Name()))
	}
	return next == word && r.Accept(word)
}

func (r *reader) need(sign, where string) {
	if r.Accept(sign) {
		return
	}
	if r.Pos().Line > r.Last().Line {
		r.fail(r.Last(), "expected %q %s, found the end of the line", sign, where)
	}
	r.expected(strconv.Quote(sign) + " " + where)
}

func (r *reader) name(what string) scan.Token {
	if r.PeekName() == "" {
		r.expected(what)
	}
	return r.Name()
}

// stateName reads a state, and spells its number without leading zeros.
func (r *reader) stateName(what string) scan.Token {
	name := r.name(what)
	if scan.IsNumber(name.Text) {
		name.Text = cmp.Or(strings.TrimLeft(name.Text, "0"), "0")
	}
	return name
}

func (r *reader) number(what string) (int, source.Pos) {
	if next := r.PeekName(); next == "" || !scan.IsNumber(next) {
		r.expected(what)
	}
	token := r.Name()
	return r.channelNumber(token), token.Pos
}

func (r *reader) channelNumber(digits scan.Token) int {
	n, err := strconv.Atoi(digits.Text)
	if err != nil {
		n = limits.Channels + 1
	}
	r.builder.Within(n, limits.Channels, "channels", digits.Pos)
	return n
}

func (r *reader) header() {
	if r.keyword("scm") {
		r.name("the system's name")
		r.need(":", "after the system's name")
	}
	if r.keyword("nb_channels") {
		r.need("=", `after "nb_channels"`)
		r.count, _ = r.number("the number of channels")
		r.need(";", "after the number of channels")
	}
	if r.keyword("parameters") {
		r.need(":", `after "parameters"`)
		r.declared = map[string]bool{}
		for r.keyword("real") || r.keyword("int") {
			for more := true; more; more = r.Accept(",") {
				message := r.name("a message's name")
				r.declared[message.Text] = true
				r.builder.Within(len(r.declared), limits.MessageKinds, "kinds of message", message.Pos)
			}
			r.need(";", "after the message's name")
		}
	}
}

func (r *reader) automaton() {
	if !r.keyword("automaton") {
		r.expected(`"automaton"`)
	}
	a := &automaton{name: r.name("the automaton's name"), ids: map[string]ir.StateID{}}
	if first, ok := r.numbers[a.name.Text]; ok {
		r.fail(a.name.Pos, "automaton %s is defined twice: first on %s", a.name, r.automata[first].name.Pos.Where())
	}
	r.numbers[a.name.Text], r.automata = ir.ProcessID(len(r.automata)), append(r.automata, a)
	r.builder.Within(len(r.automata), limits.Processes, "processes", a.name.Pos)
	r.need(":", "after the automaton's name")
	if pos := r.Pos(); r.keyword("real") || r.keyword("int") {
		r.fail(pos, "symsync does not read an SCM automaton's variables; its own language has variables")
	}
	if !r.keyword("initial") {
		r.expected(`"initial" and the initial state`)
	}
	r.need(":", `after "initial"`)
	for more := true; more; more = r.Accept(",") {
		a.initial = assemble.Append(r.builder.Meter, a.initial, r.stateName("the initial state"))
		r.builder.Within(len(a.initial), limits.LocalStates, "initial states", r.Last())
	}
	for r.keyword("state") {
		r.state(a)
	}
}

func (r *reader) state(a *automaton) {
	name := r.stateName("the state's number")
	if first, ok := a.ids[name.Text]; ok {
		r.fail(name.Pos, "state %s is defined twice: first on %s", name, a.states[first].Pos.Where())
	}
	from := r.addState(a, name)
	r.need(":", "after the state's number")
	for pos := r.Pos(); r.keyword("to"); pos = r.Pos() {
		r.steps++
		r.builder.Within(r.steps, limits.Transitions, "transitions", pos)
		a.steps = assemble.Append(r.builder.Meter, a.steps, r.step(from, pos))
	}
}

func (r *reader) addState(a *automaton, name scan.Token) ir.StateID {
	r.states++
	r.builder.Within(r.states, limits.SystemStates, "local states in all processes together", name.Pos)
	a.ids[name.Text], a.states = ir.StateID(len(a.states)), assemble.Append(r.builder.Meter, a.states, name)
	return a.ids[name.Text]
}

// addUnlisted adds the states that are named but have no entry, and one that picks among several initial ones.
func (r *reader) addUnlisted() {
	for _, a := range r.automata {
		mention := func(name scan.Token) {
			r.builder.Meter.Spend(50)
			if _, ok := a.ids[name.Text]; !ok {
				r.addState(a, name)
				r.builder.Warn(process.UndeclaredName, name.Pos, `automaton %s has no "state %s :", so that state is read as a final one`, a.name, assemble.Brief(name.Text))
			}
		}
		for _, name := range a.initial {
			mention(name)
		}
		for _, s := range a.steps {
			mention(s.to)
		}
		if len(a.initial) > 1 {
			start := scan.Token{Text: "(start)", Pos: a.initial[0].Pos}
			from := r.addState(a, start)
			for _, name := range a.initial {
				a.steps = assemble.Append(r.builder.Meter, a.steps, step{from: from, op: ir.Silent, pos: name.Pos, to: name})
			}
			a.initial = []scan.Token{start}
		}
	}
}

// step reads what follows "to" in "to 1 : when true , 0 ! knock ;".
func (r *reader) step(from ir.StateID, pos source.Pos) step {
	s := step{from: from, op: ir.Silent, pos: pos, to: r.stateName("the target state")}
	r.need(":", "after the target state")
	if !r.keyword("when") {
		r.expected(`"when true"`)
	}
	r.guard()
	if r.Accept(",") {
		number, at := r.number("a channel's number")
		switch {
		case r.Accept("!"):
			s.op = ir.Send
		case r.Accept("?"):
			s.op = ir.Receive
		default:
			r.expected(`"!" or "?" after the channel`)
		}
		s.message = r.name("a message")
		s.channel = r.use(number, at, s.op, s.message.Text)
		if r.declared != nil && !r.declared[s.message.Text] {
			r.declared[s.message.Text] = true
			r.builder.Warn(process.UndeclaredName, s.message.Pos, `message %s is not among the parameters; correct it, or add "real %s ;" there`, s.message, assemble.Brief(s.message.Text))
		}
	}
	if at := r.Pos(); r.keyword("with") {
		r.fail(at, "symsync does not read assignments in SCM; its own language has variables")
	}
	r.need(";", "at the end of the transition")
	return s
}

// guard reads "true".
func (r *reader) guard() {
	pos := r.Pos()
	if r.Rest() == "" || r.At(",") || r.At(";") || r.At(")") {
		r.expected(`"true"`)
	}
	if !r.keyword("true") || r.PeekName() == "and" || r.PeekName() == "or" || r.At("&") || r.At("|") || r.At("=") {
		r.fail(pos, `symsync reads no guard but "true" in SCM; its own language has variables and guards`)
	}
}

func (r *reader) names() []string {
	all := make([]string, len(r.automata))
	for i, a := range r.automata {
		all[i] = a.name.Text
	}
	return all
}
