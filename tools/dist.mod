module github.com/srgm/srgm

go 1.26.0
