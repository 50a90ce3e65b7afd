package slopes

import "math/bits"

// inversions counts the pairs that a permutation of 0 to n − 1 has in falling order.
func inversions(order []int32) int64 {
	blocks := make([]tally, len(order)/tallySize+1)
	// later counts, for each block, the numbers seen in the blocks after it.
	later := make([]int, len(blocks))
	total := int64(0)
	for _, id := range order {
		block := int(uint(id) / tallySize)
		total += int64(later[block] + blocks[block].add(uint16(id)))
		for i := range later {
			later[i] += int(uint(i-block) >> (bits.UintSize - 1)) // 1 if i < block
		}
	}
	return total
}

const tallySize = 1 << 16

// tally is a set of 16-bit numbers. They are bits in words of 64, and above the words
// stand five levels of a tree with four branches to a node.
type tally struct {
	words [tallySize / 64]uint64
	nodes [512]node // the root is node 1, and node i has the children 4i to 4i + 3
}

// add takes in a number, and returns how many greater ones the set holds.
func (t *tally) add(number uint16) int {
	word, bit := uint(number/64), number%64
	greater := uint16(bits.OnesCount64(t.words[word] >> bit))
	t.words[word] |= 1 << bit
	leaf := uint(len(t.words)) + word
	greater += t.nodes[leaf>>2].pass(leaf)
	greater += t.nodes[leaf>>4].pass(leaf >> 2)
	greater += t.nodes[leaf>>6].pass(leaf >> 4)
	greater += t.nodes[leaf>>8].pass(leaf >> 6)
	greater += t.nodes[1].pass(leaf >> 8)
	return int(greater)
}

// node holds 16 bits for each of its branches: how many numbers went to the right of it.
type node uint64

// pass sends a number down to a child, and returns how many went to the right of that.
func (n *node) pass(child uint) uint16 {
	right := uint16(*n >> (child % 4 * 16))
	*n += leftOf[child%4]
	return right
}

// leftOf has a 1 for each branch to the left of the given one.
var leftOf = [4]node{0, 0x1, 0x1_0001, 0x1_0001_0001}
