'use strict';

function AuditLogger() {}

AuditLogger.prototype.log = function (line) {
	console.log('audit: ' + line);
};

function Accounts(bank, logger) {
	if (logger === undefined) logger = new AuditLogger();
	this.bank = bank;
	this.logger = logger;
}

Accounts.prototype.open = function (name) {
	this.logger.log(name + ' joined ' + this.bank);
};

new Accounts('North').open('Ada');
