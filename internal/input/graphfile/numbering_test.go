package graphfile

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/parallel"
)

func TestNumbersOfEveryLengthAreSpelt(t *testing.T) {
	var numbers []int32
	for number := int64(0); number <= math.MaxInt32; number += 1 + number/3000 {
		numbers = append(numbers, int32(number))
	}
	ids := spellNumbers(parallel.Team{}, numbers)
	require.Len(t, ids.Bytes, ids.Ends[len(numbers)-1])
	for i, number := range numbers {
		require.Equal(t, strconv.Itoa(int(number)), string(ids.At(int32(i))))
	}
}
