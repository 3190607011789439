package com.acme.shop;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** An application with nothing of its own, which tests time by sections. */
@SpringBootConfiguration
@EnableAutoConfiguration
class Minimal {}
