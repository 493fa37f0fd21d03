// Package symsync checks systems of processes that talk through unbounded FIFO queues.
//
// [Parse] reads a model. [Check] finds the least k for which it is k-synchronizable, or shows that
// there is none, and proves or refutes each of its properties for queues of any length.
// The verdict is [Safe] only after a complete proof, and every [Witness] has been replayed.
//
// The names in this package, and the JSON form of [Result], stay valid in later releases.
// Structs may gain fields, so build them with field names.
package symsync
