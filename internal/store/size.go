package store

// Size returns the bytes in the data files of the folders.
func Size(s Store, folders ...string) (int64, error) {
	parts, err := Parts(s, folders...)
	var total int64
	for _, part := range parts {
		total += part.Size
	}
	return total, err
}
