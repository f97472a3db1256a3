package qbf

// Quantifier names a player: the existential one wants the formula true, the universal one false.
type Quantifier uint8

// The two quantifiers.
const (
	Exists Quantifier = iota
	ForAll
)

// Opponent returns the other player.
func (q Quantifier) Opponent() Quantifier { return q ^ 1 }

func (q Quantifier) String() string {
	if q == Exists {
		return "exists"
	}
	return "forall"
}

// Block is a set of variables that one player assigns in one move.
type Block struct {
	Quantifier Quantifier
	Vars       []Var
}

// Prefix lists the blocks of a formula, outermost first.
type Prefix []Block

// Level is the position of a block in its prefix, from 0.
type Level int32

// NoLevel is the level of what no block binds.
const NoLevel Level = -1

// Add binds vars innermost. It extends the last block if that has the same quantifier.
func (p *Prefix) Add(q Quantifier, vars ...Var) {
	if len(vars) == 0 {
		return
	}
	if n := len(*p); n == 0 || (*p)[n-1].Quantifier != q {
		*p = append(*p, Block{Quantifier: q})
	}
	last := &(*p)[len(*p)-1]
	last.Vars = append(last.Vars, vars...)
}

// Levels returns the level of each variable up to maxVar, indexed by variable.
func (p Prefix) Levels(maxVar Var) []Level {
	levels := make([]Level, maxVar+1)
	for v := range levels {
		levels[v] = NoLevel
	}
	for level, block := range p {
		for _, v := range block.Vars {
			levels[v] = Level(level)
		}
	}
	return levels
}
