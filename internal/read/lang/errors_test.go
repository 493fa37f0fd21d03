package lang_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"symsync/internal/read/lang"
	"symsync/internal/read/source"
)

var update = flag.Bool("update", false, "rewrite the expected errors")

const errorsFile = "testdata/errors.txtar"

// faultyModels reads pairs of files: a model, then its errors.
func faultyModels(t testing.TB) *txtar.Archive {
	archive, err := txtar.ParseFile(errorsFile)
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func TestErrors(t *testing.T) {
	archive := faultyModels(t)
	for i := 0; i < len(archive.Files); i += 2 {
		model, want := archive.Files[i], &archive.Files[i+1]
		defines := map[string]string{}
		for line := range strings.Lines(string(model.Data)) {
			if define, ok := strings.CutPrefix(strings.TrimSpace(line), "// -D "); ok {
				name, value, _ := strings.Cut(define, "=")
				defines[name] = value
			}
		}
		_, err := lang.Compile(t.Context(), &source.File{Name: "m.sym", Text: string(model.Data)}, defines)
		switch {
		case err == nil:
			t.Errorf("%s: no error", model.Name)
		case *update:
			want.Data = []byte(err.Error() + "\n")
		case err.Error()+"\n" != string(want.Data):
			t.Errorf("%s: got\n%v\nwant\n%s", model.Name, err, want.Data)
		}
	}
	if *update {
		if err := os.WriteFile(errorsFile, txtar.Format(archive), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
