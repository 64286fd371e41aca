package instance

// Entry is a job or a machine with the key that orders it.
type Entry struct {
	Key   int64
	Index int
}

func (e Entry) before(f Entry) bool { return e.Key < f.Key || e.Key == f.Key && e.Index < f.Index }

// Heap is a priority queue whose first element has the least key, and the least index among
// equal keys. Unlike container/heap it does not allocate for each element.
type Heap []Entry

// Push adds an element.
func (h *Heap) Push(key int64, index int) {
	e := Entry{key, index}
	*h = append(*h, e)
	list := *h
	at := len(list) - 1
	for at > 0 && e.before(list[(at-1)/2]) {
		list[at] = list[(at-1)/2]
		at = (at - 1) / 2
	}
	list[at] = e
}

// Pop removes and returns the first element.
func (h *Heap) Pop() Entry {
	list := *h
	first, last := list[0], list[len(list)-1]
	*h = list[:len(list)-1]
	if len(*h) > 0 {
		h.ReplaceFirst(last.Key, last.Index)
	}
	return first
}

// ReplaceFirst is Pop followed by Push.
func (h *Heap) ReplaceFirst(key int64, index int) {
	list, e, at := *h, Entry{key, index}, 0
	for child := 1; child < len(list); child = 2*at + 1 {
		if child+1 < len(list) && list[child+1].before(list[child]) {
			child++
		}
		if !list[child].before(e) {
			break
		}
		list[at], at = list[child], child
	}
	list[at] = e
}
