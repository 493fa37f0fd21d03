package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// onTerminal runs a check with a pseudo-terminal for its output, and returns what that shows.
func onTerminal(t *testing.T, environment ...string) string {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("no pseudo-terminals here:", err)
	}
	defer screen.Close()
	unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0)
	number, _ := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("no pseudo-terminals here:", err)
	}
	cmd := command(t, "-")
	cmd.Env = append(append(os.Environ(), "TERM=xterm", "NO_COLOR="), environment...)
	cmd.Stdin, cmd.Stdout = strings.NewReader(orphanModel), terminal
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close()
	shown, _ := io.ReadAll(screen) // ends in an error once the program has gone
	cmd.Wait()
	return string(shown)
}

func TestColourOnATerminalUnlessRefused(t *testing.T) {
	if shown := onTerminal(t); !strings.HasPrefix(shown, "\x1b[1;31mUNSAFE") {
		t.Errorf("no colour: %q", shown)
	}
	for _, setting := range []string{"NO_COLOR=1", "TERM=dumb"} {
		if shown := onTerminal(t, setting); !strings.HasPrefix(shown, "UNSAFE") || strings.Contains(shown, "\x1b") {
			t.Errorf("%s: %q", setting, shown)
		}
	}
}
