// Package usage marks the errors that the user can mend by changing the command or its
// input. They end the program with exit status 2; all others with 1.
package usage

import (
	"errors"
	"fmt"
)

type mistake struct{ error }

func (m mistake) Unwrap() error { return m.error }

// Errorf reports bad usage or input. Say where, which value, and the remedy:
// `edges.tsv:7: weight "-1" is negative; remove the line or pass --skip-bad-lines`.
func Errorf(format string, args ...any) error { return mistake{fmt.Errorf(format, args...)} }

// Is reports whether err, or an error it wraps, came from Errorf.
func Is(err error) bool { return errors.As(err, new(mistake)) }
