package mixture

// Read takes a person's interests: words of the profile, and their Relative values. If the
// person's mentions went into the profile, counted is their community there, and they are taken
// out again; otherwise it is None.
func (j *Judge) Read(profile *Profile, counted int32, words []int32, values []float32) {
	if len(words) == 0 || j.trust.Interests == 0 {
		return
	}
	var base, total, squares float32
	for i, number := range words {
		value := values[i]
		base, total, squares = base+float32(value*profile.Words[number].base), total+value, squares+float32(value*value)
	}
	j.interests.base, j.interests.scale = base, j.trust.Interests*worth(total, squares)
	if profile.table.Rows == len(profile.Words) {
		j.readTable(profile, counted, words, values)
		return
	}
	for i, number := range words {
		word := &profile.Words[number]
		for r := range word.rates {
			rate := &word.rates[r]
			evidence := rate.evidence
			if rate.community == counted {
				evidence = profile.without(word, rate, values[i])
			}
			j.consider(rate.community)
			j.interests.sums[rate.community] += float32(values[i] * evidence)
		}
	}
}

// readTable is the same sum for few communities, many times faster.
func (j *Judge) readTable(profile *Profile, counted int32, words []int32, values []float32) {
	profile.table.Combine(j.interests.sums[:listed], words, values)
	for c := range profile.shares {
		j.consider(int32(c))
	}
	if counted == None {
		return
	}
	var own float32
	for i, number := range words {
		word := &profile.Words[number]
		own += float32(values[i] * profile.without(word, &word.rates[counted], values[i]))
	}
	j.interests.sums[counted] = own
}

// without returns a rate's evidence had one mention of this value not been counted.
func (p *Profile) without(word *Word, r *rate, value float32) float32 {
	if value == 1 {
		return r.without
	}
	return p.subtract(word, r, value)
}

func (p *Profile) subtract(word *Word, r *rate, value float32) float32 {
	return ln(max(r.numerator-value/p.shares[r.community], float32(p.prior*leastRatio)) / word.rest)
}

// Weigh appends to list what each of a member's interests adds to the evidence for the member's
// community against a rival.
func (p *Profile) Weigh(list []float32, community, rival int32, words []int32, values []float32) []float32 {
	var total, squares float32
	for _, value := range values {
		total, squares = total+value, squares+float32(value*value)
	}
	for i, number := range words {
		var evidence float32
		for _, rate := range p.Words[number].rates {
			switch rate.community {
			case community:
				evidence += p.without(&p.Words[number], &rate, values[i])
			case rival:
				evidence -= rate.evidence
			}
		}
		list = append(list, evidence*values[i]*worth(total, squares))
	}
	return list
}
