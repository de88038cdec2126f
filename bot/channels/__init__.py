"""Each channel verifies, decodes, renders and sends. None knows a flow."""
