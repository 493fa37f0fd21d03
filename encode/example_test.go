package encode_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"symsync/encode"
	"symsync/ir"
)

func ExampleWriteAIGER() {
	// Two processes each send before they receive, so their messages may cross.
	peer := func(name string, other ir.ProcessID) ir.Process {
		return ir.Process{Name: name, States: []ir.State{
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Send, Peer: other}, To: 1}}},
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: other}, To: 2}}},
			{},
		}}
	}
	sys := &ir.System{Labels: []string{"Hello"}, Processes: []ir.Process{peer("A", 1), peer("B", 0)}}

	// Saved as model.aig, this is ready for: abc -c "read model.aig; pdr"
	var file bytes.Buffer
	if err := encode.WriteAIGER(context.Background(), &file, sys, 2); err != nil {
		log.Fatal(err)
	}
	var format string
	var variables, inputs, latches, outputs int
	fmt.Fscan(&file, &format, &variables, &inputs, &latches, &outputs)
	fmt.Println(format, "with", outputs, "output")
	// Output: aig with 1 output
}
