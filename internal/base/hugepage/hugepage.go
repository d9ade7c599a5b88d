// Package hugepage allocates the large arrays that graph loops read at random. On pages of
// 4 KiB nearly every such read also misses the processor's cache of addresses.
package hugepage

import "unsafe"

// size is that of a huge page on most processors.
const size = 2 << 20

// Make is make, with a request for huge pages where the system grants them on request.
func Make[T any](length int) []T {
	list := make([]T, length)
	var item T
	if bytes := length * int(unsafe.Sizeof(item)); bytes >= size {
		request(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), bytes))
	}
	return list
}

// Resize returns a list of that length, in the old one's memory if it has the room. Its items
// are whatever was left there, or else zero.
func Resize[T any](old []T, length int) []T {
	if length > cap(old) {
		return Make[T](length)
	}
	return old[:length]
}
