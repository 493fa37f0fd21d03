package interpreter

import (
	"math"
	"slices"

	"symsync/internal/read/lang/syntax"
)

func (r *runner) holds(e syntax.Expr) bool { return r.integer(e) != 0 }

func (r *runner) integer(e syntax.Expr) int {
	v := r.eval(e)
	r.require(v.shape == single)
	return v.n
}

func (r *runner) eval(e syntax.Expr) value {
	switch e := e.(type) {
	case *syntax.Number:
		return number(int(e.Value))
	case *syntax.Name:
		if b := lookUp(r.names, e.Text); b != nil {
			return b.value
		}
		return r.constant(e.Text)
	case *syntax.Operation:
		return r.operate(e.Op, e.Args)
	case *syntax.List:
		return value{shape: list, items: r.evalAll(e.Elements)}
	case *syntax.Set:
		return setOf(r.evalAll(e.Elements))
	case *syntax.Call:
		return r.call(e)
	case *syntax.Slice:
		items, low, high := r.eval(e.Of).items, r.integer(e.Low), r.integer(e.High)
		if high < low {
			return value{shape: list}
		}
		r.require(0 <= low && high < len(items))
		return value{shape: list, items: items[low : high+1]}
	case *syntax.Index:
		whole := r.eval(e.Of)
		return whole.items[r.place(whole, e.Index)]
	case *syntax.Select:
		if name, _ := family(e.Of); !r.isProcess(name) {
			whole := r.eval(e.Of)
			return whole.items[r.field(whole, e.Name)]
		}
		b := lookUp(r.everyone[r.member(e.Of)].names, e.Name.Text)
		r.require(b != nil) // an initialiser has failed
		return b.value
	case *syntax.At:
		state := r.everyone[r.member(e.Process)].state
		return truth(state != nil && state.Name.Text == e.State.Text)
	case *syntax.Any:
		return r.typeOf(e.Type).build(func(t *typ) value { return number(t.low + r.choose(t.high-t.low+1)) })
	case *syntax.Quantifier:
		return number(r.quantify(e, e.Names, r.domain(e.Domain)))
	}
	panic(unknown(e))
}

func (r *runner) evalAll(list []syntax.Expr) (values []value) {
	for _, e := range list {
		values = append(values, r.eval(e))
	}
	return values
}

func lookUp(names []binding, name string) *binding {
	for i := range slices.Backward(names) {
		if names[i].name == name {
			return &names[i]
		}
	}
	return nil
}

// place finds an index among the items of an array or a list.
func (r *runner) place(whole value, index syntax.Expr) int {
	i := r.integer(index)
	if whole.shape == array {
		i -= whole.of.low
	}
	r.require(0 <= i && i < len(whole.items))
	return i
}

func (r *runner) field(whole value, name *syntax.Name) int {
	r.require(whole.shape == record)
	return slices.IndexFunc(whole.of.fields, func(field binding) bool { return field.name == name.Text })
}

// arguments fits values to fields, by position or by name.
func (r *runner) arguments(args []syntax.Argument, fields []binding) []value {
	values := make([]value, len(fields))
	for i, arg := range args {
		if arg.Field != nil {
			i = slices.IndexFunc(fields, func(field binding) bool { return field.name == arg.Field.Text })
		}
		values[i] = r.fit(r.eval(arg.Value), fields[i].typ)
	}
	return values
}

func (r *runner) quantify(q *syntax.Quantifier, names []*syntax.Name, domain []value) (total int) {
	if len(names) == 0 {
		return r.integer(q.Body)
	}
	for _, v := range domain {
		r.names = append(r.names, binding{name: names[0].Text, value: v})
		n := r.quantify(q, names[1:], domain)
		r.names = r.names[:len(r.names)-1]
		if q.Op == "forall" && n == 0 || q.Op == "exists" && n != 0 {
			return n
		}
		total = r.arithmetic("+", total, n)
	}
	if q.Op == "forall" {
		return 1
	}
	return total
}

func (r *runner) operate(op string, args []syntax.Expr) value {
	switch {
	case op == "?" && r.holds(args[0]):
		return r.eval(args[1])
	case op == "?":
		return r.eval(args[2])
	case op == "=>":
		return truth(!r.holds(args[0]) || r.holds(args[1]))
	case op == "||":
		return truth(r.holds(args[0]) || r.holds(args[1]))
	case op == "&&":
		return truth(r.holds(args[0]) && r.holds(args[1]))
	case op == "!":
		return truth(!r.holds(args[0]))
	case op == "-" && len(args) == 1:
		return number(-r.integer(args[0]))
	}
	return r.combine(op, r.eval(args[0]), r.eval(args[1]))
}

func (r *runner) combine(op string, a, b value) value {
	switch {
	case op == "==" || op == "!=":
		return truth((compare(a, b) == 0) == (op == "=="))
	case op == "in":
		return truth(b.has(a))
	case a.shape == list:
		if !a.joins(b) {
			b = value{items: []value{b}}
		}
		return value{shape: list, items: slices.Concat(a.items, b.items)}
	case a.shape == set:
		if !a.joins(b) {
			b = setOf([]value{b})
		}
		if op == "+" {
			return setOf(slices.Concat(a.items, b.items))
		}
		return setOf(slices.DeleteFunc(slices.Clone(a.items), func(x value) bool { return b.has(x) == (op == "-") }))
	}
	r.require(a.shape == single && b.shape == single)
	return number(r.arithmetic(op, a.n, b.n))
}

// joins reports whether b is a collection like a, and not one element for it. It is never asked
// to join two collections of collections.
func (a value) joins(b value) bool {
	return b.shape == a.shape && (a.of == nil || a.of.element.shape != a.shape)
}

func (r *runner) arithmetic(op string, a, b int) (n int) {
	switch op {
	case "<":
		n = truth(a < b).n
	case "<=":
		n = truth(a <= b).n
	case ">":
		n = truth(a > b).n
	case ">=":
		n = truth(a >= b).n
	case "min":
		n = min(a, b)
	case "max":
		n = max(a, b)
	case "+":
		n = a + b
	case "-":
		n = a - b
	case "*":
		n = a * b
	case "/":
		r.require(b != 0)
		n = int(math.Floor(float64(a) / float64(b)))
	case "%":
		n = a - b*r.arithmetic("/", a, b)
	default:
		panic("interpreter: no operator " + op)
	}
	r.require(-math.MaxInt32 <= n && n <= math.MaxInt32)
	return n
}
