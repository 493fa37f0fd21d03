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
	"machine":                "this is P's word; write `process Name { ... }`",
	"event":                  "this is P's word; write `message Name(field: Type)`",
	"start":                  "this is P's word; here the first state of a process is the initial one",
	"entry":                  "this is P's word; here a state's own statements run on entry, so write them without it",
	"exit":                   "this is P's word; write these statements before each `goto`",
	"defer":                  "this is P's word; queues here are strictly FIFO, so take the message and note it in a variable, or `ignore` it",
	"raise":                  "this is P's word; use `goto State`",
	"halt":                   "this is P's word; here a process ends by going to a state without handlers",
	"else":                   "it can only follow the block of an `if`; to drop the messages that no handler takes, name them with `ignore`",
	"in":                     "to ask for the state of a process, write `Process at State`",
	"receive":                "wait in a state instead, with `on Message { ... }`",
	"new":                    "this is P's word; here every declared process runs from the start",
	"spec monitor":           "this is P's word; write `invariant Name: condition`",
	"fun func function":      "the language has no functions; put shared code in a state and `goto` it",
	"foreach":                "write `for name in Type { ... }`",
	"$":                      "this is P's free choice; write `any bool`",
	"do":                     "as in P or Promela? A handler is `on Message { ... }`, and a loop is `while condition { ... }`",
	"proctype active init":   "this is Promela's word; write `process Name { ... }`, which runs from the start",
	"run":                    "this is Promela's word; here every declared process runs from the start",
	"mtype":                  "this is Promela's word; write `message Name` for each message, or an `enum`",
	"chan":                   "this is Promela's word; every process has its own queue, so `send Message to Process`",
	"typedef inline":         "this is Promela's word, and the language has nothing like it",
	"ltl never":              "this is Promela's word; write `invariant Name: condition`",
	"atomic d_step":          "this is Promela's word; code between two communications always runs at once",
	"skip":                   "this is Promela's word; leave the block empty",
	"timeout":                "this is Promela's word; write `anytime { ... }`",
	"od fi ::":               "this is Promela's syntax; write `choose { ... } or { ... }`, `if condition { ... }` or `while condition { ... }`",
	"int byte short bit":     "declare a variable as `var name: 0..9`, with the range that it needs",
	"bool let":               "declare a variable as `var name: Type = value`",
	"#":                      "a comment starts with //, and Promela's #define is `const NAME = value`",
	"break continue return":  "leave a loop by its condition, or with `goto State`",
	"elif elsif":             "write `else if`",
	"then":                   "a block goes in braces, without `then`",
	"switch match case":      "write `if ... else if ...`, or `choose { ... } or { ... }` for a free choice",
	"and &":                  "write &&",
	"or |":                   "write || between conditions; `or` only follows a block of `choose`",
	"not":                    "write !",
	"implies ->":             "implication is =>, and a block goes in braces",
	":=":                     "assign with =",
	"=":                      "compare with ==",
	"++":                     "write `+= 1`",
	"--":                     "write `-= 1`; a comment starts with //",
	"!":                      "Promela's `channel ! message` is `send Message to Process`",
	"?":                      "Promela's `channel ? message` is `on Message { ... }` in a state",
	"on ignore anytime":      "a handler belongs directly inside a state",
	"state":                  "a state belongs directly inside a process; is a } missing above?",
	"process message enum":   "this belongs at the top level; is a } missing above?",
	"invariant reachable":    "this belongs at the top level; is a } missing above?",
	"var":                    "processes share no variables, so declare it inside one",
	"send goto assert while": "a statement belongs inside the braces of a state or a handler",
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
