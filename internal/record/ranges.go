package record

// NodeBelow is Node for a number that will index a list of the given length. It reports
// whether the record is still sound.
func (r *Reader) NodeBelow(length int) (int32, bool) {
	n := r.Node()
	if int(n) >= length {
		r.Failf("%d is not below %d", n, length)
	}
	return n, r.err == nil
}
