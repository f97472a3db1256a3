package game

// Counters collects a stage's statistics. They live outside the stage, so that they survive a stop.
// A nil *Counters is valid and keeps nothing.
type Counters struct {
	names  []string
	values []*int64
}

// Counter returns the counter with this name, which starts at 0. Look it up once, outside hot loops.
func (c *Counters) Counter(name string) *int64 {
	if c == nil {
		return new(int64)
	}
	for i, known := range c.names {
		if known == name {
			return c.values[i]
		}
	}
	c.names = append(c.names, name)
	c.values = append(c.values, new(int64))
	return c.values[len(c.values)-1]
}

// All yields the counters in the order of their creation.
func (c *Counters) All(yield func(name string, value int64) bool) {
	for i, name := range c.names {
		if !yield(name, *c.values[i]) {
			return
		}
	}
}
