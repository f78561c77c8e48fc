sensim_layer(binding sensim_report)
target_compile_definitions(sensim_binding PRIVATE SENSIM_VERSION="${PROJECT_VERSION}")
