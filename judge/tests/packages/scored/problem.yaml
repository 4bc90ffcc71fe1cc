name: Sum by Subtasks
type: scoring
