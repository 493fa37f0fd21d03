// Package differential holds symsync.Check against the two oracles, on random programs and on random
// automata. It has only tests. By default they try a small sample; for a long run:
//
//	go test ./internal/testkit/differential -v -timeout 0 -run Programs -samples 20000 -seed 1
//	go test ./internal/testkit/differential -v -timeout 0 -run Automata -samples 100000 -seed 1
//
// Sample number i has the seed -seed + i, so -samples 1 repeats one that failed.
package differential
