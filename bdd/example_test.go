package bdd_test

import (
	"context"
	"fmt"
	"log"

	"symsync/bdd"
	"symsync/ir"
)

func ExampleCheck() {
	// Two processes each send before they receive, so their messages may cross.
	peer := func(name string, other ir.ProcessID) ir.Process {
		return ir.Process{Name: name, States: []ir.State{
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Send, Peer: other}, To: 1}}},
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: other}, To: 2}}},
			{},
		}}
	}
	sys := &ir.System{Labels: []string{"Hello"}, Processes: []ir.Process{peer("A", 1), peer("B", 0)}}

	for k := 1; k <= 2; k++ {
		result, err := bdd.Check(context.Background(), sys, k)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("k = %d: synchronizable %v, deadlock %v\n", k, result.Synchronizable, result.Reached[ir.Deadlock])
	}
	// Output:
	// k = 1: synchronizable false, deadlock false
	// k = 2: synchronizable true, deadlock false
}
