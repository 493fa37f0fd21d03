package expand

import (
	"encoding/binary"

	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// snapshot is an instruction with the values that are live there, packed so as to serve as a key.
// Leaving the dead values out is what keeps them from multiplying states.
type snapshot string

// family is a process declaration, with what its members share.
type family struct {
	*program.Family
	live     []program.SlotSet
	shown    []*program.Var            // the variables that users see in a run
	handlers []handlers                // by state
	known    map[*program.Message]bool // it has a handler somewhere, or has been warned of
	handled  map[ir.Handler]bool
}

// handlers sorts a state's handlers by what sets them off.
type handlers struct {
	anytime  []*program.Handler
	messages []*program.Message
	on       map[*program.Message][]*program.Handler
}

func (f *family) prepare(meter *program.Meter) {
	f.live, f.known, f.handled = f.Live(meter), map[*program.Message]bool{}, map[ir.Handler]bool{}
	for _, v := range f.Vars {
		if !v.Fixed {
			f.shown = append(f.shown, v)
		}
	}
	for _, state := range f.States {
		sorted := handlers{on: map[*program.Message][]*program.Handler{}}
		for i := range state.Handlers {
			h := &state.Handlers[i]
			if h.Message == nil {
				sorted.anytime = append(sorted.anytime, h)
				continue
			}
			f.known[h.Message], f.handled[ir.Handler{State: state.Name, Message: h.Message.Name}] = true, true
			if sorted.on[h.Message] == nil {
				sorted.messages = append(sorted.messages, h.Message)
			}
			sorted.on[h.Message] = append(sorted.on[h.Message], h)
		}
		f.handlers = append(f.handlers, sorted)
	}
}

func (f *family) pack(buffer []byte, pc program.PC, slots []int32) []byte {
	buffer = binary.BigEndian.AppendUint32(buffer[:0], uint32(pc))
	for slot, value := range slots {
		if f.live[pc].Has(slot) {
			buffer = binary.AppendVarint(buffer, int64(value))
		}
	}
	return buffer
}

func (s snapshot) pc() program.PC { return program.PC(binary.BigEndian.Uint32([]byte(s[:4]))) }

// unpack fills the slots, with Undefined for the dead ones.
func (f *family) unpack(s snapshot, slots []int32) {
	live, rest := f.live[s.pc()], []byte(s[4:])
	for slot := range slots {
		slots[slot] = program.Undefined
		if live.Has(slot) {
			value, size := binary.Varint(rest)
			slots[slot], rest = int32(value), rest[size:]
		}
	}
}

func (f *family) instr(s snapshot) *program.Instr { return &f.Code[s.pc()] }

// view is all that an invariant can see of a process: its state and its watched variables.
func (f *family) view(state program.StateIndex, slots []int32) string {
	view := binary.AppendVarint(nil, int64(state))
	for _, v := range f.Vars {
		if v.Watched {
			for _, value := range v.Of(slots) {
				view = binary.AppendVarint(view, int64(value))
			}
		}
	}
	return string(view)
}
