package work

import (
	"context"
	"errors"
	"testing"
)

func counting(t *testing.T, steps *int) *Task {
	meter := &Meter{}
	return NewTask(t.Context(), meter, func(context.Context) error {
		for {
			meter.Spend(1000)
			*steps++
		}
	})
}

func TestATaskDoesTheWorkThatItIsGranted(t *testing.T) {
	var steps int
	task := counting(t, &steps)
	for _, want := range []int{2500, 5000} {
		task.Grant(2500 * 1000)
		if task.Turn(); task.Ended || steps < want-1 || steps > want {
			t.Fatalf("it has made %d steps of %d, and has ended: %v", steps, want, task.Ended)
		}
	}
	before := steps
	if task.Stop(ErrNeedless); !task.Ended || task.Err != ErrNeedless || steps != before {
		t.Errorf("after a stop it made %d more steps, and ended with %v", steps-before, task.Err)
	}
}

func TestATaskThatIsStoppedFirstNeverStarts(t *testing.T) {
	var steps int
	task := counting(t, &steps)
	task.Grant(Second)
	if task.Stop(ErrNeedless); steps > 0 || task.Err != ErrNeedless {
		t.Errorf("it made %d steps, and ended with %v", steps, task.Err)
	}
}

func TestAPanicInATaskIsAnInternalError(t *testing.T) {
	task := NewTask(t.Context(), &Meter{}, func(context.Context) error { panic("broken") })
	if task.Turn(); !task.Ended || !errors.Is(task.Err, ErrInternal) {
		t.Errorf("it ended with %v", task.Err)
	}
}
