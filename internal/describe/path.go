package describe

import (
	"errors"
	"fmt"
	"io/fs"
)

// PathError says what cannot be done with a file and why, and names the file only once.
func PathError(path, what string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %s: %w", path, what, err)
}
