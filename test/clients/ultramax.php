<?php
// Calls UltraMax with no WSDL, and prints what PHP made of the answers.
$namespace = 'urn:UltraMaxService';
$client = new SoapClient(null, ['location' => $argv[1], 'uri' => $namespace]);
$call = function ($method, $parameters, $header, &$received = null) use ($client) {
    return $client->__soapCall($method, $parameters, ['soapaction' => "#$method"], $header, $received);
};

$call('LogOn', [new SoapParam('demo', 'login'), new SoapParam('demo', 'password')], null, $received);
$session = new SoapHeader($namespace, 'm_Header', (object) ['m_SessionID' => $received['m_Header']->m_SessionID]);
echo json_encode([
    'user' => $call('GetUser', [], $session),
    'nobody' => $call('GetUsers', [new SoapParam('nobody', 'filter')], $session),
]);
