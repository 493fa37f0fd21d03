package symsync_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"symsync"
	"symsync/ir"
)

func Example() {
	const model = `
		message Cancel, Grant
		process Client {
		  state Asking {
		    send Cancel to Server
		    on Grant { goto Done }
		  }
		  state Done {}
		}
		process Server {
		  state Granting { send Grant to Client }
		}`
	ctx := context.Background()
	system, err := symsync.Parse(ctx, "lock.sym", []byte(model), nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := symsync.Check(ctx, system, symsync.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "with k =", result.Synchronizability.K)
	for _, property := range result.Properties {
		fmt.Println(property.Kind, property.Status)
	}
	// Output:
	// unsafe with k = 1
	// deadlock holds
	// orphan violated
	// reception holds
}

// A server answers one request, and its client may ask twice.
func ExampleFromIR() {
	const (
		client, server ir.ProcessID = 0, 1
		ask, answer    ir.LabelID   = 0, 1
	)
	step := func(op ir.Op, peer ir.ProcessID, label ir.LabelID, to ir.StateID) ir.Transition {
		return ir.Transition{Action: ir.Action{Op: op, Peer: peer, Label: label}, To: to}
	}
	system, err := symsync.FromIR(&ir.System{
		Queues: ir.Mailbox,
		Labels: []string{"Ask", "Answer"},
		Processes: []ir.Process{
			{Name: "Client", States: []ir.State{
				{Name: "Start", Out: []ir.Transition{step(ir.Send, server, ask, 1)}},
				{Name: "Asked", Out: []ir.Transition{step(ir.Receive, server, answer, 3), step(ir.Send, server, ask, 2)}},
				{Name: "AskedTwice", Out: []ir.Transition{step(ir.Receive, server, answer, 3)}},
				{Name: "Done"},
			}},
			{Name: "Server", States: []ir.State{
				{Name: "Idle", Out: []ir.Transition{step(ir.Receive, client, ask, 1)}},
				{Name: "Busy", Out: []ir.Transition{step(ir.Send, client, answer, 2)}},
				{Name: "Done"},
			}},
		},
		// An invariant's target is where it is broken: here, the client is done while the server is idle.
		Claims: []ir.Property{{Kind: ir.Invariant, Name: "NoAnswerUnasked", Target: &ir.Formula{Op: ir.And, Args: []*ir.Formula{
			{Op: ir.In, Process: client, States: []bool{false, false, false, true}},
			{Op: ir.In, Process: server, States: []bool{true, false, false}},
		}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := symsync.Check(context.Background(), system, symsync.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, property := range result.Properties {
		fmt.Println(property.Kind, property.Status)
	}
	// Output:
	// deadlock holds
	// orphan violated
	// reception holds
	// invariant holds
}

func ExampleParseError() {
	_, err := symsync.Parse(context.Background(), "ping.st", []byte("A: B!ping; end\nB: C?ping; end\n"), nil)
	if fault, ok := errors.AsType[*symsync.ParseError](err); ok {
		fmt.Println(fault.File, fault.Line, fault.Column)
		fmt.Println(fault.Source)
	}
	// Output:
	// ping.st 2 4
	// B: C?ping; end
}
