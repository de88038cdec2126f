"""The fields, questions, rules and checks that several flows share."""
