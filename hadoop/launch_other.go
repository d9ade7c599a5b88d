//go:build !linux

package hadoop

import "syscall"

// ownGroup keeps a terminal's Ctrl-C from the program.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
