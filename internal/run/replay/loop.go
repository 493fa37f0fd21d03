package replay

import (
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// Loop is the end of a run that can repeat for ever.
type Loop struct {
	Start Index // its first step. It ends with the run.
}

// A loop may first have to use up, or put in order, what the run has left in the queues.
const mostRounds = 8

// ReplayLoop replays a run and then a loop, and fails unless the loop can certainly repeat for
// ever. Each round may leave more in the queues. The execution ends with one round, or with as
// few as it takes to see that.
func ReplayLoop(m *process.Model, x process.Explorer, run, loop Run) (*Execution, error) {
	if len(loop) == 0 {
		return nil, errors.New("the loop has no step")
	}
	e, err := Replay(m, x, run)
	if err != nil {
		return nil, err
	}
	states := slices.Clone(e.Final)
	for round := 1; round <= mostRounds; round++ {
		if _, err := e.follow(loop); err != nil {
			return nil, fmt.Errorf("round %d of the loop: %w", round, err)
		}
		if !slices.Equal(states, e.Final) {
			return nil, errors.New("the loop does not bring every process back to its state")
		}
		for rounds := 1; rounds <= round; rounds++ {
			if start := Index(len(e.Run) - rounds*len(loop)); e.repeats(start) {
				e.Loop = &Loop{start}
				return e, nil
			}
		}
	}
	return nil, errors.New("it is not clear that the loop can repeat for ever")
}

// traffic is what a loop does to one queue.
type traffic struct {
	queue                   process.Queue
	before, appended, taken []process.Message
	after                   []process.Message
	states                  []ir.StateID // those in which the messages are taken
}

func (e *Execution) trafficFrom(start Index) []*traffic {
	var all []*traffic
	byQueue := map[process.Queue]*traffic{}
	for i, event := range e.Events[start:] {
		if event.Op == ir.Silent {
			continue
		}
		q, content := e.QueueOf(event.Message), e.Messages[event.Message].content()
		t := byQueue[q]
		if t == nil {
			t = &traffic{queue: q}
			byQueue[q], all = t, append(all, t)
		}
		if event.Op == ir.Send {
			t.appended = append(t.appended, content)
		} else {
			t.taken, t.states = append(t.taken, content), append(t.states, e.From[int(start)+i])
		}
	}
	for id, m := range e.Messages {
		if t := byQueue[e.QueueOf(MessageID(id))]; t != nil {
			if m.Sent < start && (m.Received == Never || m.Received >= start) {
				t.before = append(t.before, m.content())
			}
			if m.Received == Never {
				t.after = append(t.after, m.content())
			}
		}
	}
	return all
}

// Growing lists the queues that each round of the loop leaves longer.
func (e *Execution) Growing() []process.Queue {
	var growing []process.Queue
	for _, t := range e.trafficFrom(e.Loop.Start) {
		if len(t.appended) > len(t.taken) {
			growing = append(growing, t.queue)
		}
	}
	return growing
}

// repeats reports whether the queues let the steps from start on repeat for ever.
func (e *Execution) repeats(start Index) bool {
	return !slices.ContainsFunc(e.trafficFrom(start), func(t *traffic) bool { return !e.sustains(t) })
}

// sustains reports whether a queue serves every later round as it served this one.
func (e *Execution) sustains(t *traffic) bool {
	surplus := map[process.Message]int{}
	for _, m := range t.appended {
		surplus[m]++
	}
	for _, m := range t.taken {
		surplus[m]--
	}
	// With no fewer copies of each message than before, every receive finds one in time.
	if slices.ContainsFunc(t.taken, func(m process.Message) bool { return surplus[m] < 0 }) {
		return false
	}
	if len(t.taken) == 0 || e.Model.Queues == ir.Unordered {
		return true
	}
	// It remains to show that no other stands in its way. What is always deferred never does.
	deferrals := map[process.Message]int{}
	for _, m := range slices.Concat(t.before, t.appended) {
		if _, ok := deferrals[m]; !ok {
			deferrals[m] = 0
			for _, s := range t.states {
				if e.Explorer.Take(t.queue.To, s, m).Deferred {
					deferrals[m]++
				}
			}
		}
	}
	visible := func(word []process.Message) []process.Message {
		return slices.DeleteFunc(slices.Clone(word), func(m process.Message) bool { return deferrals[m] == len(t.states) })
	}
	before, appended := visible(t.before), visible(t.appended)
	if slices.Equal(before, visible(t.after)) {
		return true
	}
	// Or else the messages are taken in the order in which they come. Two words that end up
	// repeating are equal if they agree for the length of both periods (Fine and Wilf).
	for i := range len(before) + len(appended) + len(t.taken) {
		var next process.Message
		if i < len(before) {
			next = before[i]
		} else {
			next = appended[(i-len(before))%len(appended)]
		}
		if next != t.taken[i%len(t.taken)] {
			return false
		}
	}
	return true
}
