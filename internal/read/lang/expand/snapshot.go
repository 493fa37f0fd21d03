package expand

import (
	"encoding/binary"
	"math/bits"

	"symsync/internal/read/lang/program"
)

// snapshot is an instruction with the values that are live there, packed so as to serve as a key.
// Leaving the dead values out is what keeps them from multiplying states.
type snapshot string

func (f *family) pack(buffer []byte, pc program.PC, slots []int32) []byte {
	buffer = binary.BigEndian.AppendUint32(buffer[:0], uint32(pc))
	for i, word := range f.live[pc] {
		for ; word != 0; word &= word - 1 {
			buffer = binary.AppendVarint(buffer, int64(slots[64*i+bits.TrailingZeros64(word)]))
		}
	}
	return buffer
}

func (s snapshot) pc() program.PC {
	return program.PC(s[0])<<24 | program.PC(s[1])<<16 | program.PC(s[2])<<8 | program.PC(s[3])
}

// unpack fills the slots, with Undefined for the dead ones.
func (f *family) unpack(s snapshot, slots []int32) {
	for slot := range slots {
		slots[slot] = program.Undefined
	}
	rest := []byte(s[4:])
	for i, word := range f.live[s.pc()] {
		for ; word != 0; word &= word - 1 {
			value, size := binary.Varint(rest)
			slots[64*i+bits.TrailingZeros64(word)], rest = int32(value), rest[size:]
		}
	}
}

func (f *family) instr(s snapshot) *program.Instr { return &f.Code[s.pc()] }

// outside appends all that a property could see of a process: its state and its watched variables.
func (f *family) outside(buffer []byte, state program.StateIndex, slots []int32) []byte {
	buffer = binary.AppendVarint(buffer, int64(state))
	for _, v := range f.watched {
		buffer = appendValues(buffer, v.Of(slots))
	}
	return buffer
}

func appendValues(buffer []byte, values []int32) []byte {
	for _, value := range values {
		buffer = binary.AppendVarint(buffer, int64(value))
	}
	return buffer
}
