package testkit

// Classic names the LBCD paper's 11 graphs. Data has each as "classic/NAME.edges".
func Classic() []string {
	return []string{"karate", "dolphins", "football", "jazz", "polbooks", "polblogs", "power", "yeast", "email", "netscience", "adjnoun"}
}
