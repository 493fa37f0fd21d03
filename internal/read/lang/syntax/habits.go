package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const curlyQuotes = "“”„‘’‚«»"

var lookalikes = map[rune]string{
	'–': "-", '—': "-", '−': "-", '…': "..", '≤': "<=", '≥': ">=", '≠': "!=", '¬': "!", '∧': "&&", '∨': "||",
	'→': "=>", '⇒': "=>", '×': "*", '∀': "forall", '∃': "exists", '∈': "in", '\'': `"`,
	'：': ":", '；': ";", '，': ",", '（': "(", '）': ")", '｛': "{", '｝': "}", '＝': "=",
}

func strayCharacter(r rune) string {
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		return fmt.Sprintf(`%c is a curly quote, as word processors write them; type a straight "`, r)
	case lookalikes[r] != "":
		return fmt.Sprintf("%c is not part of the language; type %s", r, lookalikes[r])
	case unicode.IsGraphic(r):
		return fmt.Sprintf("%c (%U) is not part of the language", r, r)
	}
	return fmt.Sprintf("the invisible character %U is not part of the language", r)
}

// habits says what to write in place of a word or sign from another language.
var habits = byWord(map[string]string{
	"machine":                        "this is P's word; write `process Name { ... }`",
	"event":                          "this is P's word; write `message Name(field: Type)`",
	"start":                          "this is P's word; here the first state of a process is the initial one",
	"entry":                          "this is P's word; here a state's own statements run on entry, so write them without it",
	"exit":                           "this is P's word; write these statements before each `goto`",
	"raise":                          "this is P's word; use `goto State`",
	"halt":                           "this is P's word; here a process ends by going to a state without handlers",
	"else":                           "it can only follow the block of an `if`; to drop the messages that no handler takes, name them with `ignore`",
	"receive":                        "wait in a state instead, with `on Message { ... }`",
	"new":                            "this is P's word; here every declared process runs from the start",
	"spec monitor":                   "this is P's word; write `invariant Name: condition`",
	"func function def fn":           "write `fun name(parameter: Type): Result { ... }`",
	"inline":                         "this is Promela's word; write `fun name(parameter: Type) { ... }`",
	"typedef struct class":           "write `record Name { field: Type }`",
	"ltl never":                      "this is Promela's word; write `invariant Name: condition` or `eventually Name: condition`",
	"liveness":                       "write `eventually Name: condition`",
	"hot cold":                       "this is P's word; write `eventually Name: Process at Hot ~> Process at Cold`",
	"~>":                             "it stands once in a property, outside all parentheses: `eventually Name: a ~> b`",
	"broadcast":                      "write `send Message to all Family`",
	"is":                             "compare with ==, as in `x == none`",
	"del delete":                     "take a value out of a set with -=, and shorten a list with a slice such as `l = l[1..size(l) - 1]`",
	"pass":                           "leave the block empty",
	"fair":                           "a step is fair unless it is marked `unfair`",
	"break continue":                 "leave a loop by its condition, with `goto State`, or in a function with `return`",
	"return":                         "it can only stand in a function; leave a handler early with `if` or `goto State`",
	"on ignore defer anytime unfair": "a handler belongs directly inside a state, or in `always { ... }`",
	"always":                         "it belongs directly inside a process, and holds handlers; a condition that always holds is an `invariant`",
	"fun":                            "a function belongs at the top level, or directly inside a process",
	"record lossy eventually":        "this belongs at the top level; is a } missing above?",
	"foreach":                        "write `for name in Type { ... }`",
	"$":                              "this is P's free choice; write `any bool`",
	"do":                             "as in P or Promela? A handler is `on Message { ... }`, and a loop is `while condition { ... }`",
	"proctype active init":           "this is Promela's word; write `process Name { ... }`, which runs from the start",
	"run":                            "this is Promela's word; here every declared process runs from the start",
	"mtype":                          "this is Promela's word; write `message Name` for each message, or an `enum`",
	"chan":                           "this is Promela's word; every process has its own queue, so `send Message to Process`",
	"atomic d_step":                  "this is Promela's word; code between two communications always runs at once",
	"skip":                           "this is Promela's word; leave the block empty",
	"timeout":                        "this is Promela's word; write `anytime { ... }`",
	"od fi ::":                       "this is Promela's syntax; write `choose { ... } or { ... }`, `if condition { ... }` or `while condition { ... }`",
	"int byte short bit":             "declare a variable as `var name: 0..9`, with the range that it needs",
	"bool let":                       "declare a variable as `var name: Type = value`",
	"#":                              "a comment starts with //, and Promela's #define is `const NAME = value`",
	"elif elsif":                     "write `else if`",
	"then":                           "a block goes in braces, without `then`",
	"switch match case":              "write `if ... else if ...`, or `choose { ... } or { ... }` for a free choice",
	"and":                            "write &&",
	"&":                              "write && between conditions, and * for what two sets have in common",
	"or":                             "write || between conditions; `or` only follows a block of `choose`",
	"|":                              "write || between conditions, and + for the union of two sets",
	"contains":                       "write `value in collection`",
	"unreliable":                     "write `lossy message Name`",
	"leads leadsto":                  "write `eventually Name: a ~> b`",
	"not":                            "write !",
	"implies ->":                     "implication is =>, and a block goes in braces",
	":=":                             "assign with =",
	"=":                              "compare with ==",
	"++":                             "write `+= 1`",
	"--":                             "write `-= 1`; a comment starts with //",
	"!":                              "Promela's `channel ! message` is `send Message to Process`",
	"?":                              "Promela's `channel ? message` is `on Message { ... }` in a state",
	"state":                          "a state belongs directly inside a process; is a } missing above?",
	"process message enum":           "this belongs at the top level; is a } missing above?",
	"invariant reachable":            "this belongs at the top level; is a } missing above?",
	"var":                            "processes share no variables, so declare it inside one",
	"send goto assert while":         "a statement belongs inside the braces of a state or a handler",
})

func byWord(groups map[string]string) map[string]string {
	advice := map[string]string{}
	for words, text := range groups {
		for word := range strings.FieldsSeq(words) {
			advice[word] = text
		}
	}
	return advice
}

// advice guesses what was meant by a token found where one of the keywords would do.
func advice(found token, keywords []string) string {
	if found.kind != wordToken && found.kind != symbolToken {
		return ""
	}
	for _, keyword := range keywords {
		if found.text != keyword && strings.EqualFold(found.text, keyword) {
			return fmt.Sprintf(": keywords are lower case, so write `%s`", keyword)
		}
	}
	if habit, ok := habits[found.text]; ok {
		return ": " + habit
	}
	if found.kind == wordToken && !slices.Contains(keywords, found.text) {
		return Suggest(found.text, keywords)
	}
	return ""
}

// MethodAdvice says what to write in place of another language's method, or function, on a collection.
func MethodAdvice(of, method string) string {
	switch strings.ToLower(method) {
	case "append", "add", "push", "insert", "extend", "union", "update":
		return fmt.Sprintf("write `%s += value`", of)
	case "remove", "discard", "delete":
		return fmt.Sprintf("write `%s -= value` for a set", of)
	case "pop":
		return fmt.Sprintf("write `%s = %[1]s[0..size(%[1]s) - 2]` to drop a list's last value", of)
	case "contains", "has", "includes":
		return fmt.Sprintf("write `value in %s`", of)
	case "size", "len", "length", "count", "sizeof":
		return fmt.Sprintf("write `size(%s)`", of)
	case "empty", "isempty":
		return fmt.Sprintf("write `size(%s) == 0`", of)
	case "clear":
		return "assign {} to a set, or [] to a list"
	}
	return fmt.Sprintf("write a function, and call it as `%s(%s)`", method, of)
}

// foreignType recognizes another language's name for a kind of type.
func foreignType(e Expr) string {
	if index, ok := e.(*Index); ok {
		e = index.Of
	}
	if name, ok := e.(*Name); ok {
		return TypeAdvice(name.Text)
	}
	return ""
}

// TypeAdvice ends a message with how to write the kind of type that a word names, if it names one.
func TypeAdvice(word string) string {
	switch strings.ToLower(word) {
	case "set":
		return "; a set is `set[Type]`"
	case "list", "seq", "vec":
		return "; a list is `list[Type, capacity]`"
	case "map", "dict":
		return "; for a map, use the array `[Key]Value`, or `[Key]Value?` if keys may be missing"
	case "option", "optional", "maybe":
		return "; an optional value is `Type?`"
	case "struct", "tuple":
		return "; declare `record Name { field: Type }`"
	}
	return ""
}
