package names

import (
	"slices"
	"testing"
)

func TestUniqueKeepsEachFirstUse(t *testing.T) {
	got := Unique([]string{"a", "a", "a_2", "a", "b", "a_2"})
	if want := []string{"a", "a_3", "a_2", "a_4", "b", "a_2_2"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"sever": `; did you mean "Server"?`, "Proxy": "", "B": ""} {
		if got := Suggest(word, []string{"", "A", "Client", "Server"}); got != want {
			t.Errorf("%s: got %q", word, got)
		}
	}
}
