package jobfile

import (
	"errors"
	"io"
)

// Instances returns how many instances a file holds, whatever options.Instance is. Only the formats
// orlib and dot may hold more than one. A count does not promise that Read accepts each of them.
func Instances(name string, r io.Reader, options Options) (int, error) {
	data, err := readAll(name, r)
	if err != nil {
		return 0, err
	}
	options.Instance = 0
	_, err = readTable(name, data, &options, options.score)
	if several, ok := errors.AsType[severalError](err); ok {
		return several.count, nil
	} else if err != nil {
		return 0, err
	}
	return 1, nil
}

// A severalError says that no instance was chosen.
type severalError struct {
	error
	count int
}

func (e severalError) Unwrap() error { return e.error }
