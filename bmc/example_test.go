package bmc_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"symsync/bmc"
	"symsync/ir"
)

// forgetful has a client that sends a request and waits, and a server that takes it and never answers.
func forgetful() *ir.System {
	return &ir.System{Labels: []string{"Request", "Reply"}, Processes: []ir.Process{
		{Name: "Client", States: []ir.State{
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Send, Peer: 1, Label: 0}, To: 1}}},
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: 1, Label: 1}, To: 0}}},
		}},
		{Name: "Server", States: []ir.State{
			{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: 0, Label: 0}, To: 1}}},
			{},
		}},
	}}
}

func ExampleCheck() {
	result, err := bmc.Check(context.Background(), forgetful(), 1, bmc.DefaultDepth)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("deadlock:", result.Reached[ir.Deadlock])
	fmt.Println("orphan:", result.Reached[ir.Orphan])
	// Output:
	// deadlock: true
	// orphan: false
}

func ExampleWriteDIMACS() {
	var formula bytes.Buffer
	if err := bmc.WriteDIMACS(context.Background(), &formula, forgetful(), 1, 5); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", formula.Next(len("p cnf")))
	// Output: p cnf
}
