package symsync_test

import (
	"context"
	"fmt"
	"log"

	"symsync"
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
