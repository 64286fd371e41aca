package uncertain

// SampledDigits estimates the logarithm of the count, as Count does for parts that are too wide.
func SampledDigits(a *Analysis) (digits float64) {
	for _, p := range a.parts {
		digits += a.samplePart(p, 4000)
	}
	return digits
}
