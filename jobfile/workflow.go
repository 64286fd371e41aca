package jobfile

import (
	"encoding/json"
	"slices"

	"github.com/takt/takt"
)

// workflowJSON is the part of WfFormat 1.5 that takt reads.
type workflowJSON struct {
	Workflow struct {
		Specification struct {
			Tasks []struct {
				ID                string
				Parents, Children []string
			}
		}
		Execution struct {
			Tasks []struct {
				ID               string
				RuntimeInSeconds json.Number
			}
		}
	}
}

// readWorkflow reads a trace of the WfCommons project. An arc may be listed at either end.
func readWorkflow(name string, data []byte) (*table, error) {
	var doc workflowJSON
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, jsonError(name, data, err)
	}
	tasks := doc.Workflow.Specification.Tasks
	if tasks == nil {
		return nil, &Error{File: name, Cause: "there is no list workflow.specification.tasks, as WfFormat 1.5 has"}
	}
	errs := errorList{file: name}
	records, byID := make([]record, len(tasks)), make(map[string]*record, len(tasks))
	for j, task := range tasks {
		if task.ID == "" {
			errs.add(0, "", `task %d of the specification has no "id"`, j+1)
		}
		records[j].cells[id], records[j].after, byID[task.ID] = task.ID, task.Parents, &records[j]
	}
	for _, task := range tasks {
		for _, child := range task.Children {
			if r := byID[child]; r != nil {
				r.after = append(r.after, task.ID)
			} else {
				errs.add(0, "", `job %q: "children" names %q, but no job has that id`, task.ID, child)
			}
		}
	}
	for _, run := range doc.Workflow.Execution.Tasks {
		switch r := byID[run.ID]; {
		case r == nil:
			errs.add(0, "", "the execution has a task %q that the specification lacks", run.ID)
		case r.cells[duration] != "":
			errs.add(0, "", "the execution lists the task %q twice", run.ID)
		case run.RuntimeInSeconds != "":
			r.cells[duration] = typed + run.RuntimeInSeconds.String()
		}
	}
	for j := range records {
		slices.Sort(records[j].after)
		records[j].after = slices.Compact(records[j].after)
		if records[j].cells[duration] == "" {
			errs.add(0, "", `job %q: "runtimeInSeconds" is empty; every job needs one`, tasks[j].ID)
		}
	}
	if err := errs.joined(); err != nil {
		return nil, err
	}
	return tableOf(name, records, takt.Makespan)
}
