package abstraction

import "github.com/sts/sts/internal/knob"

var K = knob.K
