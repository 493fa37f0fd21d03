package programs

import (
	"cmp"
	"regexp"
	"strings"
)

// The grammar gives the ways to write each sort of phrase. In a way,
//
//	<T> is a phrase of the sort T, $T a name of that type, and @T a variable of it;
//	#T declares a name for the rest of the way.
//
// Marks at its start say that it may fail (!), or that it chooses (?).
// The first way of each sort has no marks and no holes.
var grammar = map[string][]string{
	"bool": {"true", "false", "$bool", "$bool", "<test>", "<test>", "? (any bool)"},
	"test": {
		"(N > 1)", "$bool", "$bool", "(!$bool)", "($Num == <Num>)", "($Num != <Num>)", "($Num < <Num>)", "($Num >= <Num>)",
		"($Num > 0)", "($Num <= 1)", "($Id == <Id>)", "($Id != <Id>)", "($Hue == <Hue>)", "($Hue != Red)", "$Flags[<Id>]", "$Flags[<Id>]",
		"($Flags != $Flags)", "($Table[<Hue>] > 0)", "($Table[<Hue>] == <Num>)", "(<test> && <test>)", "(<test> || <test>)", "(<test> => <test>)",
		"(forall #Id in Id: $Flags[$Id])", "(exists #Id in 1..$Num: <test>)",
		"! (2 / @Num == 1)", "! $Flags[@Num]", "(@Num == 0 || 2 / @Num > 0)", "! (@Num * 2147483647 > 0)",
		"(<Id> in $Set)", "(size($Set) > <Num>)", "($Set == <Set>)", "(exists #Id in $Set: <test>)", "(forall #Id in $Set: $Id > 1)",
		"(size($List) == <Num>)", "($List != <List>)", "(size($List) > 0)", "! ($List[@Num] > 0)",
		"$Pair.on", "($Pair == <Pair>)", "($Pair.n > 0)", "($Maybe == none)", "($Maybe != <Maybe>)", "($Maybe == <Id>)", "! (@Maybe > 1)",
		"(size($Log) > 0)", "($Log == <Log>)", "! $Log[0].on", "(<Pair> in $Pairs)", "(size($Pairs) > 1)", "(exists #Pair in $Pairs: $Pair.on)", "(forall #Num in $List: $Num > 0)",
		"($Draft == none)", "($Draft != <Pair>)", "! $Draft.on", "(<Id> in $Votes[<Hue>])", "($Votes == <Votes>)", "$holds(<Num>)", "$holds(<Num>)", "($calc(<Num>) > 0)",
	},
	"likely": {"true", "(<test> || <test>)", "(<test> || <test> || <test>)", "($Num < 2)"},
	"Num": {
		"0", "1", "2", "$Num", "$Num", "$Num", "$Id", "(($Num + 1) % 3)", "(($Num - <Num>) % 3)", "(($Num - 1) / 2 + 1)", "min($Num + 1, 2)",
		"max(-$Num + 1, 0)", "(<test> ? <Num> : <Num>)", "count(#Id in Id: <test>)", "(sum(#Id in Id: $Id * <Num>) % 3)", "$Table[<Hue>]",
		"? (any Num)", "? (any 0..1)", "! (@Num + 1)", "! (@Num - <Num>)", "! (2 / @Num)", "! (<Num> % @Num)",
		"size($Set)", "size($List)", "$Pair.n", "$calc(<Num>)", "$calc(<Num>)", "count(#Id in $Set: <test>)",
		"(sum(#Id in $Set: $Id) % 3)", "! $List[<Num>]", "! $Log[0].n", "! $Draft.n", "size($Votes[<Hue>])", "count(#Num in $List: $Num > 0)",
	},
	"Id":    {"1", "N", "$Id", "$Id", "$Id", "(3 - $Id)", "($Num % 2 + 1)", "? (any Id)", "! @Num", "! @Maybe"},
	"Hue":   {"Red", "Blue", "$Hue", "$Hue", "(<test> ? Red : Blue)", "? (any Hue)"},
	"Flags": {"[true, false]", "<bool>", "$Flags", "$Flags", "[<bool>, <bool>]"},
	"Table": {"[0, 1]", "<Num>", "$Table", "$Table", "[<Num>, <Num>]"},
	"Pair":  {"Pair(1, true)", "$Pair", "$Pair", "Pair(<Num>, <bool>)", "Pair(n: <Num>, on: <bool>)", "! $Log[0]", "! @Draft", "? (any Pair)"},
	"Pairs": {"{}", "{<Pair>}", "{<Pair>, <Pair>}", "$Pairs", "($Pairs * <Pairs>)"},
	"Draft": {"none", "<Pair>", "$Draft"},
	"Votes": {"[{}, {1}]", "[<Set>, <Set>]", "$Votes"},
	"Set":   {"{}", "{1}", "{<Id>}", "{<Id>, <Id>}", "$Set", "$Set", "($Set + <Set>)", "($Set - <Set>)", "($Set * <Set>)", "$Votes[<Hue>]"},
	"List":  {"[]", "[1]", "[<Num>]", "[<Num>, <Num>]", "$List", "$List", "$List[1..0]", "! ($List + <List>)", "! $List[<Num>..<Num>]", "! $List[1..size($List) - 1]"},
	"Maybe": {"none", "1", "<Id>", "$Maybe", "$Maybe"},
	"Log":   {"[]", "[<Pair>]", "$Log"},
	"assignment": {
		"", "@bool = <bool>", "@bool = !$bool", "@bool = true", "@Num = <Num>", "@Num = <Num>", "@Num = ($Num + 1) % 3", "! @Num += <Num>", "! @Num -= 1",
		"@Id = <Id>", "@Hue = <Hue>", "@Flags = <Flags>", "@Flags[<Id>] = <bool>", "@Table = <Table>", "@Table[<Hue>] = <Num>", "! @Table[Blue] += 1",
		"@Pair = <Pair>", "@Pair.n = <Num>", "@Pair.on = <bool>", "@Set = <Set>", "@Set += <Id>", "@Set += <Id>", "@Set -= <Id>",
		"@List = <List>", "@List = <List>", "! @List += <Num>", "! @List += <Num>", "! @List[<Num>] = <Num>", "@Maybe = <Maybe>", "@Maybe = <Id>",
		"@Log = <Log>", "! @Log += <Pair>", "! @Log[0].n = <Num>", "! @List += <List>", "@Set += <Set>", "@Set -= <Num>", "! @Set += @Num",
		"@Pairs += <Pair>", "@Pairs += <Pair>", "@Pairs -= <Pair>", "@Draft = <Draft>", "@Draft = <Pair>", "! @Draft.n = <Num>",
		"@Votes[<Hue>] += <Id>", "@Votes = <Votes>", "? @Num = $next(<Num>)", "? @Num = $next(<Num>)",
	},
}

var spellings = map[string]string{
	"Flags": "[Id]bool", "Table": "[Hue]Num", "Set": "set[Id]", "List": "list[Num, 2]", "Maybe": "Id?", "Log": "list[Pair, 1]",
	"Pairs": "set[Pair]", "Draft": "Pair?", "Votes": "[Hue]set[Id]",
}

func spell(typ string) string { return cmp.Or(spellings[typ], typ) }

var (
	marks = regexp.MustCompile(`^[!?]+ `)
	hole  = regexp.MustCompile(`<\w+>|[$@#]\w+`)
)

// expr writes a phrase of a sort, nested about as deeply as it is told.
func (w *writer) expr(sort string, depth int) string {
	ways := grammar[sort]
	if sort == "test" || sort == "assignment" {
		ways = ways[1:] // their first is a last resort
	}
	for range 40 {
		way := pick(w, ways)
		marked := marks.FindString(way)
		if way = way[len(marked):]; w.allows(marked) && w.canFill(way, depth) {
			return w.fill(way, depth)
		}
	}
	return grammar[sort][0]
}

func (w *writer) allows(marked string) bool {
	has := func(mark string) bool { return strings.Contains(marked, mark) }
	return (w.risky || !has("!")) && (!w.pure || !has("?"))
}

func (w *writer) canFill(way string, depth int) bool {
	for _, h := range hole.FindAllString(way, -1) {
		missing := (h[0] == '$' || h[0] == '@') && len(w.named(h[1:], h[0] == '@')) == 0 && !strings.Contains(way, "#"+h[1:])
		if missing || h[0] == '<' && depth <= 0 {
			return false
		}
	}
	return true
}

func (w *writer) fill(way string, depth int) string {
	outer, pure := len(w.scope), w.pure
	defer func() { w.scope, w.pure = w.scope[:outer], pure }()
	return hole.ReplaceAllStringFunc(way, func(h string) string {
		switch h[0] {
		case '<':
			return w.expr(h[1:len(h)-1], depth-1)
		case '#':
			w.pure = true
			return w.declare(h[1:], false)
		}
		return pick(w, w.named(h[1:], h[0] == '@'))
	})
}

// named lists the names in scope that have a type.
func (w *writer) named(typ string, variable bool) (names []string) {
	for _, n := range w.scope {
		if n.typ == typ && (n.variable || !variable) {
			names = append(names, n.text)
		}
	}
	return names
}
