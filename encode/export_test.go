package encode

// WriteMachine lets a test export one goal at a time.
var WriteMachine = writeAIGER
