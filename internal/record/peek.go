package record

// Peek returns all unread fields, like Rest, but leaves them unread.
func (r *Reader) Peek() []byte { return r.rest }
