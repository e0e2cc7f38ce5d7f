package params

// How the hybrid engine uses a modeller's own search.
var (
	AnnotationShare  = newShare("annotation", 0.25, "the search annotation of a MiniZinc model")
	FollowAnnotation = newSwitch("search.follow-annotation", false, "give the search annotation a full share that never fades, as flatzinc does without -f")
)
