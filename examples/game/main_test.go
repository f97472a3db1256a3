package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestTheComputerWinsEveryPlay(t *testing.T) {
	for stones := 1; stones <= 13; stones++ {
		g, err := solve(stones)
		if err != nil {
			t.Fatal(err)
		}
		if g.computerFirst != (stones%4 != 0) {
			t.Errorf("with %d stones, that the first player wins is %v", stones, g.computerFirst)
		}
		// A winner leaves a multiple of four, so the loser has at most three moves.
		for i := range 27 {
			replies := fmt.Sprint(1+i%3, 1+i/3%3, 1+i/9)
			if won, err := g.play(strings.NewReader(replies), func(string, ...any) {}); !won || err != nil {
				t.Errorf("with %d stones, %s beats the strategy: %v", stones, replies, err)
			}
		}
	}
}
