package store

import "bufio"

// Size returns the bytes in the data files of the folders.
func Size(s Store, folders ...string) (int64, error) {
	parts, err := Parts(s, folders...)
	var total int64
	for _, part := range parts {
		total += part.Size
	}
	return total, err
}

// WriteBytes creates a small file.
func WriteBytes(s Store, file string, data []byte) error {
	return Write(s, file, func(w *bufio.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
