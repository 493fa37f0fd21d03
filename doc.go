// Package symsync checks systems of processes that talk through unbounded queues.
//
// [Parse] reads a model from text, and [FromIR] takes one that a program has built. [Check] proves or
// refutes each of its properties, for queues of any length. It also finds the least k for which the
// system is k-synchronizable, or shows that there is none.
// The verdict is [Safe] only after a complete proof, and every [Witness] has been replayed.
//
// The names in this package, and the JSON form of [Result], stay valid in later releases.
// Structs may gain fields, so build them with field names.
package symsync
