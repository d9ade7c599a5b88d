package hadoop

import "syscall"

// ownGroup keeps a terminal's Ctrl-C from the program, and ends it if the driver is killed,
// so that it cannot go on to submit a job that nobody follows.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
