<?php
// Makes each call in $calls, and prints its answer as one line of JSON. A string is one character per byte.
function convert($value, $each) {
    if (is_string($value)) return $each($value);
    if (!is_array($value)) return $value;
    $result = array();
    foreach ($value as $key => $item) $result[convert($key, $each)] = convert($item, $each);
    return $result;
}

function shown($value) {
    if (is_string($value)) return "'" . @utf8_encode($value) . "'";
    if (is_float($value)) return is_nan($value) ? 'NAN' : (string) ($value + 0.0);
    if (!is_array($value)) return json_encode($value);
    $items = array();
    foreach ($value as $key => $item) $items[] = ($key === count($items) ? '' : shown($key) . ':') . shown($item);
    return '[' . implode(',', $items) . ']';
}

$warned = false;
set_error_handler(function ($level) { $GLOBALS['warned'] = $GLOBALS['warned'] || $level !== E_DEPRECATED; });
foreach (json_decode($calls, true) as $call) {
    list($name, $given) = convert($call, 'utf8_decode');
    $warned = false;
    if (!function_exists($name)) { echo "null\n"; continue; }
    $arguments = $references = array();
    foreach ($given as $index => $argument) {
        if ($argument === array('&' => 1)) $arguments[] = &$references[$index];
        else $arguments[] = $argument;
    }
    try {
        $result = call_user_func_array($name, $arguments);
        $answer = implode(' & ', array_map('shown', array_merge(array($result), $references))) . ($warned ? ' warns' : '');
    } catch (Throwable $error) {
        $answer = get_class($error) . ': ' . @utf8_encode($error->getMessage());
    }
    echo json_encode($answer), "\n";
}
